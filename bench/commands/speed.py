"""`deblend-bench speed`: ratios of times on one core, each measured within one run."""

import time
import tracemalloc
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bench.config import overrides
from bench.config.components import Component
from bench.config.fields import unknown
from bench.config.grid import Trial, expand
from bench.running.job import warm_up
from bench.running.metrics import Scorer
from bench.running.preparation import load, schedule_for
from bench.running.trial import final_estimate
from bench.terminal import messages, show_table
from bench.tracking.publishing import write_whole
from methods import Method, NotApplicable
from methods.shared.reducers import Reducer, ReducerName
from methods.shared.threads import use_threads
from reports import curves
from reports.style import render
from reports.tables import Cell, Table, csv_text
from scenarios import Geometry, Recording, Survey, record
from scenarios.errors import InputError, require
from scenarios.schedules.continuous import Continuous

_GATHER = ("data.shots=60", "data.samples=1000", "data.receivers=1")
_REPEATS, _PATIENCE_SECONDS = 5, 6.0
_SLICE_SIZES, _SLICE_RANK = (50, 100, 205, 400, 800), 5


class Comparison(NamedTuple):
    """`ratio` is the reference's measure over the subject's. Qualities are in dB."""

    what: str
    unit: str
    reference: float
    subject: float
    reference_q_db: float = np.nan
    subject_q_db: float = np.nan

    @property
    def ratio(self) -> float:
        return self.reference / self.subject


@dataclass(frozen=True)
class Gather:
    """What the methods are timed on."""

    truth: Survey
    recording: Recording

    def race(self, what: str, reference: Method, subject: Method) -> Comparison:
        seconds, estimates = _fastest([self.task(reference), self.task(subject)])
        quality = Scorer(self.truth, self.recording.blending.fired).quality
        return Comparison(what, "s", seconds[0], seconds[1], quality(estimates[0]), quality(estimates[1]))

    def task(self, method: Method) -> Callable[[], Any]:
        warm_up(method)
        return partial(final_estimate, method, self.recording)

    def lengthened(self, times: int) -> "Gather":
        """The gather and its mirror image, end to end, shot at ratio 2: more shots, and no harder ones."""
        data = np.concatenate([self.truth.data[:: (-1) ** copy] for copy in range(times)])
        source, receiver = self.truth.geometry.along_line()
        spacing = np.median(np.abs(np.diff(source)))
        survey = Survey(data, self.truth.dt, Geometry.line(np.arange(len(data)) * spacing, receiver[0]))
        return Gather(*record(survey, Continuous().schedule(survey, 0)))


def main(words: list[str]) -> None:
    only = overrides.parse(word for word in words if word.startswith("only=")).get("only", list(_BENCHMARKS))
    names = only if isinstance(only, list) else [only]
    for name in set(map(str, names)) - _BENCHMARKS.keys():
        raise unknown("benchmark", name, _BENCHMARKS)
    keys = [word for word in words if not word.startswith("only=")]
    grid = expand([*_GATHER * (not any(word.startswith("data=") for word in keys)), *keys])
    require(len(grid.trials) == 1, "speed times one gather; give no study, sweep or seeds")
    gather, rows = _gather(grid.trials[0]), list[Comparison]()
    folder = grid.settings.folder / (grid.settings.name or "speed")
    folder.mkdir(parents=True, exist_ok=True)
    with use_threads(1):
        for name in names:
            messages.print(f"timing {name}")
            try:
                rows += _BENCHMARKS[name](gather)
            except NotApplicable as reason:
                raise InputError(f"{name} cannot be timed on these data: {reason}; leave it out with only=") from None
    table = _table(rows, overrides.command_line("speed", *words))
    frame = pd.DataFrame(rows, columns=Comparison._fields).assign(ratio=[row.ratio for row in rows])
    files = {"speed.csv": csv_text(frame).encode(), "speed.md": table.markdown().encode()}
    if "rqrd" in names:
        slices = 1e-3 * frame[frame.unit == "ms"][["reference", "subject"]].to_numpy()
        figure = curves.time_by_size(_SLICE_SIZES, {"truncated SVD": slices[:, 0], "rQRd, p = 3K": slices[:, 1]})
        files["rqrd_against_svd.png"], files["rqrd_against_svd.pdf"] = render(figure, "png", "pdf")
    for name, content in files.items():
        write_whole(folder / name, content)
    show_table(table)
    print(f"Written to {folder}")


def _reducers(gather: Gather) -> Iterator[Comparison]:
    for ranks, values in (("the paper's ranks", {}), ("ranks 1 to 3", {"first_rank": 1, "rank": 3})):
        exact, fast = (_method("irr_paper", reducer=reducer, **values) for reducer in ("svd", "subspace"))
        yield gather.race(f"irr_paper at {ranks}: svd / subspace", exact, fast)
    yield gather.race("irr: svd / subspace", _method("irr", reducer="svd"), _method("irr"))


def _scaling(gather: Gather) -> Iterator[Comparison]:
    tasks = [longer.task(_method("irr")) for longer in (gather.lengthened(10), gather.lengthened(1))]
    yield Comparison("irr: 10× the shots / 1×", "s", *_fastest(tasks)[0])
    yield Comparison("irr, memory: 10× the shots / 1×", "MB", *map(_allocated_megabytes, tasks))


def _rqrd(_: Gather) -> Iterator[Comparison]:
    rng = np.random.default_rng(0)
    ranks: Mapping[ReducerName, int] = {"svd": _SLICE_RANK, "rqr": 3 * _SLICE_RANK}
    for size in _SLICE_SIZES:
        slices = rng.standard_normal((max(1600 // size, 1), size, 2 * size), np.float32).view(np.complex64)
        tasks = [partial(_reduce_copy, Reducer(name), slices, rank) for name, rank in ranks.items()]
        milliseconds = [1e3 * seconds / len(slices) for seconds in _fastest(tasks)[0]]
        yield Comparison(f"a {size}×{size} slice, K = {_SLICE_RANK}: truncated SVD / rQRd", "ms", *milliseconds)


def _omp(gather: Gather) -> Iterator[Comparison]:
    yield gather.race("omp / irr", _method("omp"), _method("irr"))
    tasks = [longer.task(_method("omp")) for longer in (gather.lengthened(4), gather.lengthened(2))]
    yield Comparison("omp: 4× the shots / 2×", "s", *_fastest(tasks)[0])


def _wiener(gather: Gather) -> Iterator[Comparison]:
    if find_spec("pylops"):
        yield gather.race("pylops / wiener", _method("pylops"), _method("wiener"))
    else:
        messages.print("PyLops is not installed, so wiener is timed against irr. To add it: pip install '.[peers]'")
        yield gather.race("irr / wiener", _method("irr"), _method("wiener"))


_BENCHMARKS = {"reducers": _reducers, "scaling": _scaling, "rqrd": _rqrd, "omp": _omp, "wiener": _wiener}


def _gather(trial: Trial) -> Gather:
    survey = load(trial.data)
    return Gather(*record(survey, schedule_for(trial, survey)))


def _method(name: str, **values: Any) -> Any:
    preset = Component.choose("method", name)
    return replace(preset, changes={**preset.changes, **values}).build()


def _reduce_copy(reducer: Reducer, slices: Any, rank: int) -> Any:
    return reducer.matrices(slices.copy(), rank)


def _fastest(tasks: Sequence[Callable[[], Any]]) -> tuple[list[float], list[Any]]:
    """Each task's least time, and its result. They take turns, so that a drift in the machine's speed hits all."""
    times: list[list[float]] = [[] for _ in tasks]
    results = [None] * len(tasks)
    for repeat in range(_REPEATS):
        for index, task in enumerate(tasks):
            if repeat < 2 or sum(times[index]) < _PATIENCE_SECONDS:
                start = time.perf_counter()
                results[index] = task()
                times[index].append(time.perf_counter() - start)
    return [min(own) for own in times], results


def _allocated_megabytes(task: Callable[[], Any]) -> float:
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _table(rows: list[Comparison], command: str) -> Table:
    cells = [
        [
            Cell(row.what),
            Cell(f"{row.reference:.3g} / {row.subject:.3g} {row.unit}"),
            Cell(f"{row.ratio:.1f}"),
            Cell("" if np.isnan(row.subject_q_db) else f"{row.reference_q_db:.2f} / {row.subject_q_db:.2f}"),
        ]
        for row in rows
    ]
    note = f"Each time is the least of 2 to {_REPEATS} runs, from: {command}"
    return Table("Speed on one core", ["comparison", "measured", "ratio", "q_db"], cells, note)
