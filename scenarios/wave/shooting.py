"""Modelling every pair of a source and a receiver, in worker processes."""

import hashlib
import importlib.util
import inspect
import math
from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from functools import cache
from pathlib import Path

import joblib
import numpy as np
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from scenarios.errors import import_extra
from scenarios.survey import Array
from scenarios.wave.cache import cached
from scenarios.wave.propagator import Medium, Propagator, TimeAxes

# Starting a worker takes about as long as updating this many cells.
_CELLS_PER_WORKER = 3e9


@dataclass(frozen=True, eq=False)
class Simulation:
    """All that decides the traces. `sources` and `receivers` are (count, 2), x and z in metres.

    Without `direct_wave`, what the same pairs would record in an endless sea of the surface's velocity is taken
    away: the direct wave and its ghost.
    """

    medium: Medium
    clock: TimeAxes
    sources: Array
    receivers: Array
    direct_wave: bool = True

    @property
    def key(self) -> str:
        hashed = hashlib.sha256(_solver())
        parts = *astuple(self.medium), *astuple(self.clock), self.sources, self.receivers
        for part in (*parts, self.direct_wave):
            hashed.update(repr(np.shape(part)).encode() + np.asarray(part, np.float64).tobytes())
        return hashed.hexdigest()[:24]


@cache
def _solver() -> bytes:
    """The code that makes the traces, so that an edit to it never meets traces that were cached before."""
    return b"".join(Path(file).read_bytes() for file in (__file__, inspect.getfile(Propagator)))


def model(experiment: Simulation) -> Array:
    """(sources, receivers, samples) in float32, from the cache if it is there."""
    return cached(experiment.key, lambda: simulate(experiment))


def simulate(experiment: Simulation) -> Array:
    """The discrete equation is symmetric, so the waves start from whichever side has fewer positions."""
    if importlib.util.find_spec("devito") is None:
        import_extra("devito", "wave")
    data = np.zeros((len(experiment.sources), len(experiment.receivers), experiment.clock.samples), np.float32)
    gathers = data
    if len(experiment.receivers) < len(experiment.sources):
        experiment = replace(experiment, sources=experiment.receivers, receivers=experiment.sources)
        gathers = data.swapaxes(0, 1)
    seas = [] if experiment.direct_wave else list(_open_seas(experiment))
    experiments = [experiment, *(sea for sea, _, _ in seas)]
    for number, source, traces in _shoot_all(experiments):
        if number == 0:
            gathers[source] += traces
        else:
            _, sources, rows = seas[number - 1]
            for source, row in zip(sources, rows, strict=True):
                gathers[source] -= traces[row]
    return data


def _open_seas(experiment: Simulation) -> Iterator[tuple[Simulation, Array, Array]]:
    """Experiments in water alone, each with the sources that it stands for and their traces' (sources, receivers) rows.

    Water is the same everywhere, so one shot serves all the sources that lie alike within their cells. It runs on
    the same cells and clock as the earth does, which cancels the direct wave with its numerical errors.
    """
    medium, clock = experiment.medium, experiment.clock
    water = float(np.median(medium.velocity[:, 0]))
    shifts = np.round((experiment.sources[:, 0] - medium.left) / medium.spacing) * medium.spacing + medium.left
    along = np.outer(shifts, [1, 0])
    kinds, kind = np.unique(np.round(experiment.sources - along, 4), axis=0, return_inverse=True)
    for number, source in enumerate(kinds):
        sources = np.flatnonzero(kind.ravel() == number)
        relative = np.round(experiment.receivers - along[sources, None], 4)
        receivers, rows = np.unique(relative.reshape(-1, 2), axis=0, return_inverse=True)
        # So wide and deep that no echo of an edge is back in time.
        reach = np.abs(receivers).max(axis=0) + np.abs(source)
        across, down = np.ceil(np.maximum((reach + water * clock.snapshot_times[-1]) / 2, reach) / medium.spacing)
        half, depth = int(across) + medium.absorbing, int(down) + medium.absorbing
        sea = replace(medium, velocity=np.full((2 * half + 1, depth), water, np.float32), left=-half * medium.spacing)
        yield Simulation(sea, clock, source[None], receivers), sources, rows.reshape(len(sources), -1)


def _shoot_all(experiments: list[Simulation]) -> Iterator[tuple[int, int, Array]]:
    """The experiment's number, the source's number and the traces of every shot.

    Devito stays in the workers even when there is only one: its kernels leave a process flushing denormal numbers
    to zero, and PyLops does not import cleanly beside it.
    """
    shots = [(number, source) for number, each in enumerate(experiments) for source in range(len(each.sources))]
    clock = experiments[0].clock
    cells = sum(experiments[number].medium.velocity.size for number, _ in shots) * clock.samples * clock.dt / clock.step
    workers = min(joblib.cpu_count(), len(shots), math.ceil(cells / _CELLS_PER_WORKER))
    console = Console(stderr=True)
    # joblib would run a single job in this process. A second worker that is given nothing costs little.
    parallel = joblib.Parallel(max(workers, 2), "loky", return_as="generator", batch_size=1, max_nbytes=None)
    tasks = (joblib.delayed(_shoot)(experiments[number], source) for number, source in shots)
    with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=console) as progress:
        for done, (shot, traces) in enumerate(
            progress.track(zip(shots, parallel(tasks), strict=True), len(shots), description="Modelling"), 1
        ):
            yield *shot, traces
            # A log file gets no live bar.
            if not console.is_terminal and done % max(len(shots) // 10, 25) == 0:
                console.print(f"Modelled {done} of {len(shots)} wavefields")


# A worker's latest propagator, by its simulation's key: making one compiles a kernel.
_latest: dict[str, Propagator] = {}


def _shoot(experiment: Simulation, source: int) -> Array:
    if (key := experiment.key) not in _latest:
        _latest.clear()
        _latest[key] = Propagator(experiment.medium, experiment.clock, experiment.receivers)
    return _latest[key].shoot(experiment.sources[source])
