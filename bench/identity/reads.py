"""A list of what was read, and the check that all of it is unchanged."""

import importlib.util
import json
import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.identity.code import ROOT, fingerprint
from bench.identity.digests import digest, file_digest, stamp
from bench.identity.libraries import version_of

# In place of a digest: there was no such thing; it changed while it was in use.
ABSENT, UNKNOWN = "absent", "unknown"
# An empty file in the folder of a store.
STORE_MARK = ".deblend-bench-store"


@dataclass(frozen=True)
class Reads:
    """What a method, a data source, a scenario or a training read.

    Attributes:
        entries: by `kind:name`, a digest or a version. The kinds are `library`, `variable` (of the environment),
            `program` (as PATH finds it), and four of files: `project`, `own`, `cwd` and `path`. The names of the first
            three start from a folder, so that they survive a move. A name that ends in / is a folder's list of files.
        stamps: for the files among them, what the file system said. While it says the same, none is read again.
        own, cwd: where the user's own file lay, and the working folder.
    """

    entries: dict[str, str]
    stamps: dict[str, Any]
    own: str
    cwd: str

    def to_json(self) -> bytes:
        return json.dumps(vars(self), sort_keys=True).encode()

    def changed(self, own: Path | None = None, cwd: Path | None = None) -> list[str]:
        """What differs now, each as a user would name it, with users' own files first.

        Args:
            own, cwd: these two folders as a command has them now. By default they are where they were or, if they are
                gone, in the same place relative to the working folder.
        """
        cwd = cwd or (Path(self.cwd) if Path(self.cwd).is_dir() else Path.cwd())
        was = Path(self.own or self.cwd)
        own = own or (was if was.is_dir() else cwd / os.path.relpath(was, self.cwd))
        # A copy of a folder may still name the files of the original, by their whole path.
        roots = {"project": [ROOT], "cwd": [cwd], "path": [Path()], "own": [own]}
        if was != own and was.is_dir():
            roots["own"].append(was)
        found = []
        for entry, expected in sorted(self.entries.items(), key=lambda item: item[0].startswith(("project", "libr"))):
            kind, _, name = entry.partition(":")
            if kind == "library":
                # One that this machine lacks says nothing, but one that has lost its version has been replaced.
                if (version := version_of(name)) != expected and (version or _is_importable(name)):
                    found.append(f"{name} (from {expected} to {version or 'a copy with no version'})")
            elif kind in roots:
                paths = [root / name for root in roots[kind] if not self._holds(entry, root / name)]
                found += [name if kind == "project" else _shown(path) for path in paths[:1]]
            elif state_of(entry) != expected:
                found.append(f"${name}" if kind == "variable" else name)
        return found

    def _holds(self, entry: str, path: Path) -> bool:
        if entry.endswith("/"):
            return listing(path) == self.entries[entry]
        if entry in self.stamps and stamp(path) == tuple(self.stamps[entry]):
            return True
        return content(path) == self.entries[entry]


def state_of(entry: str) -> str:
    """The digest of a `variable` or a `program`. A variable's value may be a secret, and is not kept."""
    kind, _, name = entry.partition(":")
    if kind == "variable":
        return digest(os.environ.get(name))
    return content(Path(shutil.which(name) or ""))


def content(path: Path) -> str:
    """A digest of a file; for Python's source, its fingerprint."""
    try:
        if not stamp(path):
            return ABSENT
        return fingerprint(path) if path.suffix == ".py" else file_digest(path)[:20]
    except OSError:
        return ABSENT


def listing(folder: Path) -> str:
    """A digest of the names in a folder, oldest first, since code that lists one often takes the newest."""
    try:
        return digest([path.name for path in sorted(inputs_in(folder), key=lambda path: (_age(path), path.name))])
    except OSError:
        return ABSENT


def inputs_in(folder: Path) -> list[Path]:
    """What a folder holds, but for hidden files, Python's cache, and stores of results."""
    paths = (path for path in folder.iterdir() if not path.name.startswith((".", "__pycache__", "mlflow.db")))
    return [path for path in paths if not is_store(path)]


def is_store(folder: Path) -> bool:
    """Earlier releases left only the lock file, which Windows does not keep. A bare mlflow.db may be a user's own."""
    return any(os.path.exists(folder / name) for name in (STORE_MARK, "mlflow.db.lock"))


def _is_importable(package: str) -> bool:
    with suppress(ImportError, ValueError):
        return importlib.util.find_spec(package) is not None
    return False


def _age(path: Path) -> int:
    return path.lstat().st_mtime_ns


def _shown(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
