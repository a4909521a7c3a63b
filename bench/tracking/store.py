"""The MLflow store. Only the command's own process writes to it; docs/architecture.md gives the format."""

import logging
import os
import re
import secrets
import shlex
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from bench.config.settings import Location
from bench.identity.reads import STORE_MARK
from bench.keys import unknown
from bench.tracking.experiment import FORMAT, FORMAT_TAG, Experiment, LocalFiles
from bench.tracking.runs import Backend, StoredExperiment
from bench.tracking.sqlite import SqliteBackend, has_known_tables, is_half_made, moved_location, relocate
from scenarios.errors import InputError, require
from scenarios.paths import file_lock, full_disk, is_full, lock_refusal, no_locks

if TYPE_CHECKING:
    from bench.tracking.client import ClientBackend, ServedFiles

# The packages whose errors mean that the store failed, and not this program.
_STORAGE = ("mlflow", "sqlalchemy", "sqlite3", "alembic", "requests", "urllib3")
_SILENCE = re.compile(r"API request to .* failed with (timeout )?exception|Connection(Pool| aborted| broken)|timed out")

_log = logging.getLogger(__name__)


class Store:
    """`out`'s own SQLite file, or the server or database that `tracking_uri` names."""

    def __init__(self, location: Location, create: bool = True, read_only: bool = False) -> None:
        self.folder, self.server = location.folder.resolve(), location.server
        self._answered = False
        require(
            self.server is None or re.match(r"(?!file:)[\w+]+://|databricks$", self.server),
            f"tracking_uri={self.server} is neither a server nor a database; use http://HOST:PORT or sqlite:///FILE",
        )
        own = self.folder / "mlflow.db"
        self.database = own if self.server is None else _sqlite_file(self.server)
        if self.database:
            require(
                create or self.database.is_file(),
                f"there is no store at {self.database}; give the folder that run wrote to",
            )
            _require_sqlite(self.database)
            self.database.parent.mkdir(parents=True, exist_ok=True)
        self.folder.mkdir(parents=True, exist_ok=True)
        # Processes that make or migrate one database at once all fail, so they take turns. Nobody can be writing to
        # a read-only copy.
        lock = Path(f"{self.database or own}.lock")
        may_write = not read_only and (create or os.access(lock if lock.exists() else lock.parent, os.W_OK))
        self._lock = file_lock(lock) if may_write else nullcontext()
        if may_write and lock.name == "mlflow.db.lock" and not (mark := lock.with_name(STORE_MARK)).exists():
            with suppress(PermissionError):
                mark.touch()
        with self.access():
            if self.server is None and own.is_file() and is_half_made(own):
                require(create, f"the store at {own} was never finished, and holds nothing; run its command again")
                _set_aside(own)
            if self.database and not self.database.is_file():
                from bench.tracking.client import create_sqlite

                create_sqlite(self.database)
            if self.server is None and own.is_file() and has_known_tables(own):
                self.backend: Backend = SqliteBackend(own)
            else:
                require(
                    not read_only,
                    f"{own} has another MLflow's tables; update it with: deblend-bench report {self.folder}",
                )
                self.backend = self.client()
                if self.server is None and has_known_tables(own):
                    self.backend = SqliteBackend(own)
            if self.database == own and may_write:
                relocate(own, self.folder / "mlartifacts")

    def client(self) -> "ClientBackend":
        from bench.tracking import client

        if self.database:
            return client.open_sqlite(self.database, upgrade=self.server is None)
        return client.ClientBackend(str(self.server))

    @contextmanager
    def access(self) -> Iterator[None]:
        """One command at a time, with the store's faults put in our own words."""
        try:
            with self._lock:
                yield
        except Exception as error:
            if not isinstance(error, ImportError) and type(error).__module__.partition(".")[0] not in _STORAGE:
                raise
            raise InputError(re.sub(r"//[^/@]*@", "//", self._fault(str(error)))) from error

    def names(self) -> list[str]:
        """Of the experiments that deblend-bench wrote. It tells of those that were deleted."""
        ours = [experiment for experiment in self._experiments() if FORMAT_TAG in experiment.tags]
        for experiment in ours:
            if not experiment.active:
                _log.warning(self._deletion(experiment))
        return sorted(experiment.name for experiment in ours if experiment.active)

    def find(self, name: str) -> Experiment | None:
        """The experiment of this name, if there is one."""
        stored = self._experiments()
        found = next((experiment for experiment in stored if experiment.name == name), None)
        if found is None:
            return None
        require(found.active, self._deletion(found))
        version = found.tags.get(FORMAT_TAG, str(FORMAT))
        require(
            version == str(FORMAT),
            f"'{name}' is stored in format {version}, and this release reads {FORMAT}; upgrade deblend-bench",
        )
        shared = sum(other.artifact_location == found.artifact_location for other in stored) > 1
        with self.access():
            return Experiment(self, found, self._files(found.artifact_location), shared)

    def tag_values(self, key: str, but: str) -> dict[str, set[str]]:
        """For each other experiment that this release can read, the values that its runs have for a tag."""
        readable = (one for one in self._experiments() if one.active and one.tags.get(FORMAT_TAG) == str(FORMAT))
        with self.access():
            return {one.name: self.backend.tag_values(one.experiment_id, key) for one in readable if one.name != but}

    def existing(self, name: str) -> Experiment:
        if (found := self.find(name)) is None:
            raise unknown("name", name, self.names())
        return found

    def experiment(self, name: str) -> Experiment:
        """The experiment of this name, made if need be."""
        with self.access():
            if (found := self.find(name)) is None:
                # Not from the name, which a user may move to another experiment in MLflow's UI.
                own = (self.folder / "mlartifacts" / secrets.token_hex(10)).as_uri()
                self.backend.create_experiment(name, None if self._is_served else own)
                found = self.find(name)
            assert found is not None
            found.tag(FORMAT_TAG, str(FORMAT))
        return found

    @property
    def _is_served(self) -> bool:
        return (self.server or "").startswith(("http", "databricks"))

    def _experiments(self) -> list[StoredExperiment]:
        with self.access():
            experiments = self.backend.experiments()
        self._answered = True
        return experiments

    def _files(self, location: str) -> "LocalFiles | ServedFiles":
        if self.database == self.folder / "mlflow.db":
            # A read-only copy still names the folder that it was copied from.
            location = moved_location(location, self.folder / "mlartifacts")
        if location.startswith("file:"):
            return LocalFiles(location)
        from bench.tracking.client import ServedFiles, sqlite_uri

        return ServedFiles(location, self.server or sqlite_uri(self.folder / "mlflow.db"))

    def _deletion(self, experiment: StoredExperiment) -> str:
        uri = re.sub(r"//[^/@]*@", "//", self.server or f"sqlite:///{self.database}")
        return (
            f"the experiment '{experiment.name}' was deleted in MLflow. Use another name=, or restore it with: "
            f"MLFLOW_TRACKING_URI={shlex.quote(uri)} mlflow experiments restore -x {experiment.experiment_id}"
        )

    def _fault(self, cause: str) -> str:
        if self.database and ("disk is full" in cause or is_full(self.database.parent)):
            return full_disk(self.database.parent)
        if self.database and lock_refusal(self.database.parent):
            return no_locks(self.database.parent)
        if not (self._is_served and _SILENCE.search(cause)):
            return (
                f"cannot use the MLflow store at {self.server or self.database}: {cause.partition(chr(10))[0][:300]}. "
                "Check it and run the command again, or choose another out= or tracking_uri="
            )
        if self._answered:
            return (
                f"the MLflow server at {self.server} stopped answering. What it has stored is kept: once it is back, "
                "run the same command again"
            )
        return f"the MLflow server at {self.server} does not answer; check the address, and run the command again"


def _set_aside(database: Path) -> None:
    """Keep a half-made store under another name."""
    names = (database.with_name(f"{database.name}.half-made-{number}") for number in count(1))
    aside = next(name for name in names if not name.exists())
    database.rename(aside)
    _log.warning(
        "%s was left half made, and holds no trial. It is now %s, and a new store is made.", database, aside.name
    )


def _sqlite_file(uri: str) -> Path | None:
    path = uri.removeprefix("sqlite:///").partition("?")[0]
    return Path(unquote(path)).resolve() if uri.startswith("sqlite:///") else None


def _require_sqlite(database: Path) -> None:
    """MLflow would retry another kind of file for minutes."""
    if database.is_file():
        with database.open("rb") as file:
            require(
                file.read(15) in (b"", b"SQLite format 3"),
                f"cannot use the MLflow store at {database}: it is not SQLite. Move it, or choose another out=",
            )
