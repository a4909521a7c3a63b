"""Everything that can be checked before any work: sizes, data and firing times. It turns trials into jobs."""

import hashlib
import math
import shutil
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import joblib
import numpy as np
import psutil

from bench.config.components import Component
from bench.config.grid import Grid
from bench.config.settings import Settings
from bench.config.trial import Trial
from bench.identity.reads import Reads
from bench.keys import parameters
from bench.tracking.runs import Dataset
from bench.trial.inputs import InputWatches, load, schedule_for
from bench.trial.job import Job
from scenarios import Schedule, Survey
from scenarios.errors import Unavailable, require
from scenarios.survey import Array

# Copies of the data, and of the continuous record, that a typical trial holds at once.
_DATA_COPIES, _RECORD_COPIES = 8, 10
_KEPT_BYTES = 2e9
_ALL_PICTURED, _FEW_PICTURED, _MOST_SECTIONS = 30, 6, 120


class Surveys:
    """The data of a run, by fingerprint. What does not fit in a couple of gigabytes is loaded again when needed."""

    def __init__(self) -> None:
        self._sources: dict[str, Component] = {}
        self._loaded: dict[str, Survey] = {}
        self._datasets: dict[str, Dataset] = {}
        self._unavailable: dict[str, Unavailable] = {}
        self._lock = threading.Lock()
        self._watches, self._reads = InputWatches(), dict[str, Reads]()

    def dataset(self, data: Component) -> Dataset:
        """Its digest is the fingerprint. Data that cannot be had are sought only once."""
        if data.identity in self._unavailable:
            raise self._unavailable[data.identity]
        if data.identity not in self._datasets:
            try:
                with self._watches.recording(data):
                    survey = load(data)
            except Unavailable as error:
                self._unavailable[data.identity] = error
                raise
            fingerprint = _fingerprint(survey)
            self._datasets[data.identity] = Dataset.of(
                data.name, fingerprint, data.config, survey.data.shape, survey.dt
            )
            with self._lock:
                self._sources[fingerprint] = data
                self._keep(fingerprint, survey)
        return self._datasets[data.identity]

    def schedule(self, trial: Trial) -> Schedule:
        survey = self(self.dataset(trial.data).digest)
        self._reads.pop(trial.scenario.identity, None)
        with self._watches.recording(trial.scenario):
            return schedule_for(trial, survey)

    def reads(self, component: Component) -> Reads:
        """Of a data source that has been loaded, or a scenario that has been drawn."""
        if component.identity not in self._reads:
            self._reads[component.identity] = self._watches[component.identity].reads()
        return self._reads[component.identity]

    def __call__(self, fingerprint: str) -> Survey:
        with self._lock:
            if fingerprint not in self._loaded:
                self._keep(fingerprint, load(self._sources[fingerprint]))
            return self._loaded[fingerprint]

    def _keep(self, fingerprint: str, survey: Survey) -> None:
        if survey.data.nbytes + sum(kept.data.nbytes for kept in self._loaded.values()) > _KEPT_BYTES:
            self._loaded.clear()
        self._loaded[fingerprint] = survey


def check_sizes(trials: Sequence[Trial], settings: Settings) -> None:
    """Refuse data too big for memory, without making them."""
    for data in {trial.data.identity: trial.data for trial in trials}.values():
        shape = getattr(data.build(), "shape", None)
        if shape:
            _require_room(4 * _DATA_COPIES * math.prod(shape), f"data={data.name} of shape {tuple(shape)}", settings)


class Batch(NamedTuple):
    """Jobs, how many can run at once, and the trials whose data cannot be had, each with the reason."""

    jobs: list[Job]
    workers: int
    unavailable: list[tuple[Trial, str]]


def prepare(grid: Grid, trials: Sequence[Trial], surveys: Surveys, open_ended: bool = False) -> Batch:
    """Jobs on the same data come together. Unless more will follow (`open_ended`), few jobs get several cores each."""
    settings = grid.settings
    by_data: dict[str, list[Trial]] = {}
    for trial in trials:
        by_data.setdefault(trial.data.identity, []).append(trial)
    schedules: dict[tuple[str, str, int], Schedule] = {}
    planned, unavailable, largest = [], [], 1.0
    for trial in (trial for group in by_data.values() for trial in group):
        try:
            fingerprint = surveys.dataset(trial.data).digest
        except Unavailable as reason:
            unavailable.append((trial, str(reason)))
            continue
        shared = fingerprint, trial.scenario.identity, trial.seed
        if shared not in schedules:
            survey = surveys(fingerprint)
            schedules[shared] = surveys.schedule(trial)
            duration = np.nanmax(schedules[shared].times) + survey.record_length
            needed = (
                _DATA_COPIES * survey.data.nbytes + 4 * _RECORD_COPIES * survey.data.shape[1] * duration / survey.dt
            )
            _require_room(needed, f"a trial on data of shape {survey.data.shape} shot over {duration:,.0f} s", settings)
            largest = max(largest, needed)
        planned.append((trial, fingerprint, schedules[shared]))
    cores = joblib.cpu_count()
    wanted = min(settings.jobs or cores, math.inf if open_ended else len(planned))
    workers = max(min(int(wanted), int(_room(settings) // largest)), 1)
    threads = settings.threads or (1 if settings.scheduler else max(cores // workers, 1))
    sectioned, pictured = showcase(grid)
    jobs = [
        Job(
            trial.key,
            trial.labels.title,
            fingerprint,
            schedule,
            trial.method.blueprint,
            trial.repair,
            threads,
            settings.timeout,
            settings.score_every,
            sections=trial.key in sectioned,
            pictures=trial.key in pictured,
            decay_hertz=grid.study.decay_hertz,
            holdout=settings.holdout,
            keeps_estimate=settings.keep,
            metrics=grid.metrics,
            velocities=velocities_of(trial, grid),
        )
        for trial, fingerprint, schedule in planned
    ]
    jobs.sort(key=lambda job: job.method.owner)  # A user's method has workers of its own.
    return Batch(jobs, workers, unavailable)


def velocities_of(trial: Trial, grid: Grid) -> Array | None:
    """Those that were given, or else the data's own; None if there are none, or no metric takes them."""
    if not any("velocities" in parameters(metric.target.load()) for metric in grid.metrics):
        return None
    if grid.settings.velocities:
        return np.array(grid.settings.velocities)
    return getattr(trial.data.build(), "stacking_velocities", lambda: None)()


def disk_notice(trials: Sequence[Trial], surveys: Surveys, settings: Settings) -> str:
    """What `keep` will cost. More than the disk has room for is refused."""
    needed = 0
    for trial in trials:
        with suppress(Unavailable):
            needed += surveys.dataset(trial.data).bytes
    size = f"{needed / 1e9:,.1f} GB" if needed > 1e9 else f"{needed / 1e6:,.1f} MB"
    nearest = next(folder for folder in (settings.folder, *settings.folder.absolute().parents) if folder.exists())
    require(
        settings.server or needed < shutil.disk_usage(nearest).free,
        f"keep=true would store {size}, and {nearest} has less room; narrow the grid, or choose another out=",
    )
    return f"keep=true stores {size} of estimates, for {len(trials):,} trials"


def showcase(grid: Grid) -> tuple[set[str], set[str]]:
    """The trials that keep sections, and those that get figures: all of a small grid, a spread of a big one."""
    keys = [trial.key for trial in grid.trials]
    first_seed = [trial.key for trial in grid.trials if trial.seed == grid.trials[0].seed]
    count = grid.settings.pictures
    if count is None:
        count = len(keys) if len(keys) <= _ALL_PICTURED else min(_FEW_PICTURED, len(first_seed))
    among = first_seed if count <= len(first_seed) else keys
    pictured = {among[index] for index in np.linspace(0, len(among) - 1, min(count, len(among))).round().astype(int)}
    return pictured | set(first_seed if len(first_seed) <= _MOST_SECTIONS else ()), pictured


def _fingerprint(survey: Survey) -> str:
    hashed = hashlib.sha256(repr((survey.data.shape, survey.dt, survey.geometry.grid)).encode())
    for array in (survey.data, *vars(survey.geometry).values()):
        if isinstance(array, np.ndarray):
            hashed.update(np.ascontiguousarray(array).data)
    return hashed.hexdigest()[:32]


def _room(settings: Settings) -> float:
    if settings.max_memory_gb:
        return settings.max_memory_gb * 1e9
    return _machine_memory()


@cache
def _machine_memory() -> float:
    return min([psutil.virtual_memory().total, *cgroup_limits()])


def cgroup_limits(root: Path = Path("/")) -> list[int]:
    """The memory limits of this process's control groups and of those above them. A SLURM job's is one of these."""
    mount, lines, limits = root / "sys/fs/cgroup", ["0::/"], []
    with suppress(OSError):
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    for line in lines:
        _, controllers, name = line.split(":", 2)
        # Version 2 names no controller.
        if not controllers or "memory" in controllers.split(","):
            group, file = Path(name.lstrip("/")), "memory.limit_in_bytes" if controllers else "memory.max"
            for folder in (group, *group.parents):
                with suppress(OSError, ValueError):
                    limits.append(int((mount / controllers / folder / file).read_text()))
    return limits


def _require_room(needed: float, what: str, settings: Settings) -> None:
    require(
        needed <= _room(settings),
        f"{what} needs about {needed / 1e9:,.1f} GB of memory, and the limit is {_room(settings) / 1e9:,.1f} GB; "
        f"make it smaller, or set max_memory_gb={math.ceil(min(needed, 1e30) / 1e9)} to try anyway",
    )
