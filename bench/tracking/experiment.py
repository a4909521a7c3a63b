"""The runs under one name, their files, and the run that sums them up."""

import json
import math
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol
from urllib.parse import urlparse
from urllib.request import url2pathname

from bench.tracking.provenance import origin_tags
from bench.tracking.runs import CLOSED, OPEN, Backend, Dataset, NewRun, Run, StoredExperiment
from scenarios.paths import write_whole

if TYPE_CHECKING:
    from bench.tracking.client import ServedFiles

FORMAT = 1
FORMAT_TAG = "deblend_bench.format"
SUMMARY_TAG = ("deblend_bench.summary", "true")
_EDITION_TAG, _DESCRIPTION_TAG = "deblend_bench.edition", "mlflow.note.content"
# Storing a run takes milliseconds, so one that has been open this long has lost its writer.
_ABANDONED_MS = 600_000
_LONGEST_TAG = 8000


class ExperimentStore(Protocol):
    server: str | None
    backend: Backend

    def access(self) -> AbstractContextManager[None]: ...

    def find(self, name: str) -> "Experiment | None": ...

    def experiment(self, name: str) -> "Experiment": ...


class Experiment:
    """`shares_files` is true where another experiment keeps its artifacts in the same folder."""

    def __init__(
        self, store: ExperimentStore, stored: StoredExperiment, files: "LocalFiles | ServedFiles", shares_files: bool
    ) -> None:
        self.name, self.id, self.shares_files = stored.name, stored.experiment_id, shares_files
        self.is_ours = FORMAT_TAG in stored.tags
        self.store, self._stored, self._files = store, stored, files
        self._copied: set[str] = set()

    def add(
        self,
        title: str,
        params: Mapping[str, Any],
        tags: Mapping[str, str],
        metrics: Sequence[tuple[str, float, int]],
        artifacts: Mapping[str, bytes],
        failed: bool = False,
        *,
        seconds: float = 0.0,
        ended: float | None = None,
        dataset: Dataset | None = None,
    ) -> str:
        """Store a run that lasted `seconds` until `ended` (by default now), and give its id.

        `metrics` are (name, value, step).
        """
        end = _now() if ended is None else int(1000 * ended)
        run = NewRun(
            title[:250],
            "FAILED" if failed else "FINISHED",
            end - math.ceil(1000 * seconds),
            end,
            {key: str(value)[:6000] for key, value in params.items()},
            _in_pieces({FORMAT_TAG: str(FORMAT), **origin_tags(), **tags}),
            [(name, float(value), step) for name, value, step in metrics if math.isfinite(value)],
            dataset,
        )
        with self.store.access():
            return self.store.backend.add_run(self._stored, run, lambda run_id: self.write(artifacts, run_id))

    def add_exported(self, title: str, run: Run, files: Mapping[str, bytes] | None = None) -> str:
        """Store a trial that was read from a table, and so has only the last value of each metric."""
        metrics = [(name, value, 0) for name, value in run.metrics.items()]
        return self.add(title, run.params, run.tags, metrics, files or {}, run.tags["status"] in ("failed", "timeout"))

    def amend(self, run_id: str, tags: Mapping[str, str], metrics: Mapping[str, float]) -> None:
        with self.store.access():
            self.store.backend.amend_run(run_id, tags, metrics, _now())

    def whole(self, run_id: str) -> NewRun:
        """With every step of its metrics."""
        with self.store.access():
            return self.store.backend.whole(run_id)

    def copy_in(self, other: "Experiment", run: Run, tags: Mapping[str, str], title: str | None = None) -> str:
        """Store again one of the runs that `other.runs` gave, with its files and the lists of what it read.

        `tags` replace its own of the same keys. Gives the new id.
        """
        whole = other.whole(run.run_id)
        for name in json.loads(run.tags.get("reads", "{}")).values():
            file = reads_file(name)
            if file not in self._copied and (content := other.read(file)):
                self.write({file: content})
                self._copied.add(file)
        kept = {key: value for key, value in run.tags.items() if key != "mlflow.runName"}
        return self.add(
            title or whole.title,
            whole.params,
            {**kept, **tags},
            list({point[::2]: point for point in whole.metrics}.values()),  # Of an amended metric, the last.
            other.read_all(run.run_id, ("",)),
            whole.status == "FAILED",
            seconds=(whole.end - whole.start) / 1000,
            ended=whole.end / 1000,
            dataset=whole.dataset,
        )

    def runs(self) -> list[Run]:
        """Those stored whole, oldest first."""
        with self.store.access():
            return _ours(self.store.backend.runs(self.id, CLOSED))

    def latecomers(self, tag: tuple[str, str]) -> list[Run]:
        """The runs with this tag, unless it is certain that no other command has stored any since this one began."""
        with self.store.access():
            backend = self.store.backend
            return _ours(backend.runs(self.id, CLOSED, tag)) if backend.may_have_other_writers() else []

    def access(self) -> AbstractContextManager[None]:
        """Keeps out the other commands on this machine."""
        return self.store.access()

    def discard_abandoned(self, trials: set[str]) -> None:
        """Remove the runs that a killed command left open.

        Commands that share the lock never see each other's open runs. Another machine's, on a server, are spared
        unless they are old or are among `trials`.
        """
        with self.store.access():
            for run in self.store.backend.runs(self.id, OPEN):
                lost = not self.store.server or _now() - run.start > _ABANDONED_MS or run.tags.get("trial") in trials
                if FORMAT_TAG in run.tags and lost:
                    self.store.backend.discard(run.run_id, _now())

    def summary(self) -> Run | None:
        """The summary run. Where two machines made one at once, the older stays."""
        with self.store.access():
            runs = self.store.backend.runs(self.id, CLOSED, SUMMARY_TAG)
            for run in runs[1:]:
                self.store.backend.discard(run.run_id, _now())
        return runs[0] if runs else None

    def summarise(self, files: Mapping[str, bytes], edition: str, command: str, seconds: float = 0.0) -> None:
        """Make `files` the artifacts of the summary run, unless it already holds this `edition` of them.

        The run lasts the `seconds` that they took to make.
        """
        tags = {_EDITION_TAG: edition, "command": command[:5000]}
        with self.store.access():
            if (run := self.summary()) is None:
                for unfinished in self.store.backend.runs(self.id, OPEN, SUMMARY_TAG):
                    self.store.backend.discard(unfinished.run_id, _now())
                note = {_DESCRIPTION_TAG: "The study's report, tables and figures are this run's artifacts."}
                run_id = self.add("Summary", {}, dict([SUMMARY_TAG]) | note | tags, [], files, seconds=seconds)
                self.tag(
                    _DESCRIPTION_TAG, f"[Report, tables and figures](#/experiments/{self.id}/runs/{run_id}/artifacts)"
                )
                return
            held = set(self._files.names(_folder(run.run_id)))
            if run.tags.get(_EDITION_TAG) != edition or held != files.keys():
                self.write(files, run.run_id)
                self._files.remove(_folder(run.run_id), held - files.keys())
                self.store.backend.update_run(run.run_id, tags, _now() - math.ceil(1000 * seconds), _now())

    def tag(self, key: str, value: str) -> None:
        """Unless it has that tag, which may then be the user's own words."""
        if key not in self._stored.tags:
            with self.store.access():
                self.store.backend.tag_experiment(self.id, key, value)

    def write(self, files: Mapping[str, bytes], run_id: str | None = None) -> None:
        """Store files with a run, or with the experiment itself."""
        if files:
            with self.store.access():
                self._files.write(_folder(run_id), files)

    def read(self, name: str, run_id: str | None = None) -> bytes | None:
        """A file of a run or of the experiment; None if it is gone."""
        with self.store.access():
            return self._files.read(_folder(run_id), name)

    def file_names(self, run_id: str) -> list[str]:
        with self.store.access():
            return self._files.names(_folder(run_id))

    def read_all(self, run_id: str, endings: tuple[str, ...]) -> dict[str, bytes]:
        """A run's files whose names have one of `endings`, gathers first."""
        wanted = sorted(
            (name for name in self.file_names(run_id) if name.endswith(endings)), key=lambda name: "gather" not in name
        )
        return {name: content for name in wanted if (content := self.read(name, run_id))}


def reads_file(name: str) -> str:
    """The experiment's file that holds a list of what trials read."""
    return f"reads_{name}.json"


def _in_pieces(tags: Mapping[str, str]) -> dict[str, str]:
    """A value that is too long for MLflow goes on in tags named `KEY.continued.1` and so on."""
    pieces = {}
    for key, value in tags.items():
        for number, start in enumerate(range(0, len(value) or 1, _LONGEST_TAG)):
            pieces[f"{key}.continued.{number}" if number else key] = value[start : start + _LONGEST_TAG]
    return pieces


def _ours(runs: Sequence[Run]) -> list[Run]:
    """Those that deblend-bench wrote, with their long tags whole again."""
    whole = []
    for run in runs:
        tags = dict(run.tags)
        for key in [key for key, value in tags.items() if len(value) == _LONGEST_TAG and ".continued." not in key]:
            number = 1
            while piece := tags.pop(f"{key}.continued.{number}", None):
                tags[key], number = tags[key] + piece, number + 1
        if FORMAT_TAG in tags:
            whole.append(run._replace(tags=tags))
    return whole


def _folder(run_id: str | None) -> str:
    return f"{run_id}/artifacts" if run_id else ""


def _now() -> int:
    return int(1000 * time.time())


class LocalFiles:
    """An experiment's artifacts on this machine's disk. Each `folder` is relative to `location`, a file: URI."""

    def __init__(self, location: str) -> None:
        self._root = Path(url2pathname(urlparse(location).path))

    def write(self, folder: str, files: Mapping[str, bytes]) -> None:
        (self._root / folder).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_whole(self._root / folder / name, content)

    def read(self, folder: str, name: str) -> bytes | None:
        """None if it is gone."""
        file = self._root / folder / name
        return file.read_bytes() if file.is_file() else None

    def names(self, folder: str) -> list[str]:
        return sorted(file.name for file in (self._root / folder).glob("*") if file.is_file())

    def remove(self, folder: str, names: Iterable[str]) -> None:
        for name in names:
            (self._root / folder / name).unlink(missing_ok=True)
