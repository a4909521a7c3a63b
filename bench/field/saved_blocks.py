"""The finished blocks of an unfinished output, kept beside it so that the same command can resume from them."""

import json
import logging
import shutil
import threading
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import joblib
import numpy as np
from filelock import Timeout

from bench.field.blocks import Block, Solve
from bench.field.cluster import separating_code
from bench.identity.digests import digest
from bench.identity.reads import Reads
from bench.trial.repeating import LONGEST_SECONDS, repeats
from scenarios import Recording
from scenarios.errors import InputError
from scenarios.field import Records
from scenarios.paths import file_lock, write_whole, writing_to
from scenarios.survey import Array

_log = logging.getLogger(__name__)


class SavedBlocks:
    """A block is used again only by a command of the same `identity`, and only for the very same samples and repairs.

    Args:
        folder: holds the blocks, and the output until it is whole.
        identity: a digest of the input files and the settings.
    """

    def __init__(self, folder: Path, identity: str) -> None:
        self.folder, self._identity = folder, identity

    @property
    def files(self) -> list[Path]:
        return list(self.folder.glob("*.block"))

    def begin(self, basis: object, reads: Reads) -> None:
        """Discard the blocks of any other run.

        Args:
            basis: what is done to all the blocks, beyond what the identity covers.
            reads: the files and libraries that the method has read, which must be unchanged too.
        """
        note, identity = self.folder / "made_from.json", digest(self._identity, separating_code(), joblib.hash(basis))
        if not self.files or (change := _change_since(note, identity)):
            with writing_to(note):
                if self.files:
                    self._start_afresh(str(change))
                write_whole(note, json.dumps({"identity": identity, "reads": vars(reads)}).encode())

    def recheck(self, records: Records, blocks: list[slice], solve: Solve, asked: bool) -> None:
        """Make one finished block again, and discard them all if the method now gives another."""
        for receivers in (one for one in blocks if any(self.folder.glob(f"{one.start}-{one.stop}-*.block"))):
            given = records.block(receivers)
            if (saved := _load(self._path(receivers, *given))) is None or not saved.data.any():
                continue
            if not asked or saved.seconds > LONGEST_SECONDS:
                reason = f"one takes {saved.seconds:,.0f} s" if asked else "recheck=false"
                _log.info("No finished block is made again to check the method, as %s.", reason)
                return
            again = partial(solve, receivers, *given, threading.Event())
            found = repeats(partial(_are_alike, saved), again, _are_alike)
            if found == "other":
                self._start_afresh("what the method makes of a finished block")
            elif found == "random":
                _log.info("The method is random, so its finished blocks cannot be checked.")
            return

    def resuming(self, solve: Solve, count: int) -> Solve:
        """`solve`, but from the saved blocks where there are any of the `count`, and saving the others."""
        if self.files:
            _log.info("Resuming: %d of %d blocks are finished already.", len(self.files), count)

        def resumed(receivers: slice, recording: Recording, dead: Array, stop: threading.Event) -> Block:
            path, began = self._path(receivers, recording, dead), time.perf_counter()
            if (block := _load(path)) is None:
                block = solve(receivers, recording, dead, stop)
                _save(path, block._replace(seconds=time.perf_counter() - began))
            return block

        return resumed

    def _path(self, receivers: slice, recording: Recording, dead: Array) -> Path:
        given = joblib.hash((recording.blended, recording.blending.recorded, recording.times, dead))
        return self.folder / f"{receivers.start}-{receivers.stop}-{given}.block"

    def _start_afresh(self, change: str) -> None:
        _log.info("Starting afresh: %s has changed since the unfinished run.", change)
        for path in self.files:
            path.unlink()


def _are_alike(first: Block, second: Block) -> bool:
    """But for rounding."""
    return bool(np.abs(first.data - second.data).max() <= 1e-4 * np.abs(first.data).max())


def _change_since(note: Path, identity: str) -> str | None:
    """What differs from the run that left `note`, if anything does."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        earlier = json.loads(note.read_bytes())
        if earlier["identity"] == identity:
            return ", ".join(Reads(**earlier["reads"]).changed()[:3])
    return "the input, a setting or the code"


@contextmanager
def saved_beside(output: Path, identity: str) -> Iterator[SavedBlocks]:
    """The hidden folder of `output`, for one command at a time. It is left behind only if it holds work to resume."""
    # A name may be too long to add to.
    name = output.name if len(output.name.encode()) < 200 else digest(output.name)
    saved = SavedBlocks(output.with_name(f".{name}.unfinished"), identity)
    with writing_to(output):
        saved.folder.mkdir(parents=True, exist_ok=True)
        lock = file_lock(saved.folder / "lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            raise InputError(f"another deblend is writing {output}; wait for it, or name another output") from None
    is_whole = False
    try:
        for leftover in saved.folder.glob("*.partial"):
            leftover.unlink()
        yield saved
        is_whole = True
    finally:
        if is_whole or not saved.files:
            shutil.rmtree(saved.folder, ignore_errors=True)
        else:
            _log.info("The finished blocks are kept in %s; the same command resumes.", saved.folder)
        lock.release()
        # Windows cannot remove the lock file while it is held.
        with suppress(OSError):
            saved.folder.rmdir()


def _save(path: Path, block: Block) -> None:
    draft = path.with_suffix(".partial")
    with writing_to(path):
        try:
            with draft.open("wb") as file:
                np.savez(file, **block._asdict())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def _load(path: Path) -> Block | None:
    """None if it is absent, or fails the checksums of its archive, as after a power cut."""
    with suppress(OSError, ValueError, EOFError, KeyError, zipfile.BadZipFile), np.load(path) as saved:
        return Block(
            saved["data"], saved["energy"], float(saved["unexplained"]), saved["removed"], float(saved["seconds"])
        )
    return None
