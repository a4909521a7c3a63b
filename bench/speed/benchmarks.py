"""What `speed` times. `only=` takes the names of BENCHMARKS."""

import shutil
import time
import tracemalloc
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from bench.speed.timing import TimedGather, Timing, against_mlflow, command, fastest, preset
from bench.terminal import messages
from bench.trial.metrics import Scorer
from bench.trial.warm_up import warm_up
from methods import Method
from methods.shared.reducers import Reducer, ReducerName
from reports.figures import curves
from reports.figures.style import render
from scenarios import record
from scenarios.data.layered import Layered
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered

_ITERATIONS = 40

_TRIAL = ("run", "data=linear", "method=fk")

_TARGET_DB = 20.0

_SLICE_SIZES, _SLICE_RANK = (50, 100, 205, 400, 800), 5

# Thirteen quick contenders fill as many panels and curves as the study's methods, which take minutes to run.
_STUDY = ("run", "-m", "study=head_to_head", "method=fk", "method.iterations=range(1,14)", "seeds=2", "name=large")


def curvelet(gather: TimedGather) -> Iterator[Timing]:
    """The two solvers of `curvelet`'s basis pursuit, on the gather and on the frequency slices of a line."""
    # SPGL1 solves afresh for each weighting, so it has counts of its own.
    spgl1 = preset("curvelet", solver="spgl1", iterations=40, reweightings=1, scales=5)
    solvers = spgl1, preset("curvelet", solver="shrinkage", iterations=27, scales=5)
    yield gather.race("curvelet: spgl1 / shrinkage", *solvers)
    survey = Layered().load()
    line = TimedGather(*record(survey, Dithered().schedule(survey, 0)))
    yield line.race("curvelet on slices of a dithered 64 × 64 line: spgl1 / shrinkage", *solvers)


def irr_3d(gather: TimedGather) -> Iterator[Timing]:
    """`irr` in windows across lines against `wiener`, on a shot grid.

    The gather is timed too if it is a grid, as `cube` is.
    """
    survey = Vsp().load()
    grid = TimedGather(*record(survey, Continuous(ratio=12).schedule(survey, 0)))
    yield grid.race("irr / wiener on a 64 × 64 grid at ratio 12", preset("irr"), preset("wiener"))
    if gather.recording.geometry.grid:
        yield gather.race("irr / wiener on the gather's grid", preset("irr"), preset("wiener"))


def omp(gather: TimedGather) -> Iterator[Timing]:
    """Matrioshka OMP against rank reduction, and against itself on a longer gather."""
    yield gather.race("omp / irr", preset("omp"), preset("irr"))
    tasks = [longer.task(preset("omp")) for longer in (gather.lengthened(4), gather.lengthened(2))]
    yield Timing("omp: 4× the shots / 2×", "s", *fastest(tasks)[0])


def reducers(gather: TimedGather) -> Iterator[Timing]:
    """The exact SVD against the subspace that tracks it."""
    for ranks, values in (("the paper's ranks", {}), ("ranks 1 to 3", {"first_rank": 1, "rank": 3})):
        exact, fast = (preset("irr_paper", reducer=reducer, **values) for reducer in ("svd", "subspace"))
        yield gather.race(f"irr_paper at {ranks}: svd / subspace", exact, fast)
    yield gather.race("irr: svd / subspace", preset("irr", reducer="svd"), preset("irr"))


def report(_: TimedGather) -> Iterator[Timing]:
    """Drawing a report as large as the head-to-head study's, with every core."""
    with TemporaryDirectory() as folder:
        command(folder, *_STUDY)

        def afresh() -> None:
            shutil.rmtree(Path(folder, "results", "large"))
            command(folder, "report")

        tasks = {"report of 13 contenders × 6 cases": afresh, "the same, unchanged": lambda: command(folder, "report")}
        yield from against_mlflow(folder, tasks)


def rqrd(_: TimedGather) -> Iterator[Timing]:
    """Randomised QR against the truncated SVD, by the size of a slice."""
    rng = np.random.default_rng(0)
    ranks: Mapping[ReducerName, int] = {"svd": _SLICE_RANK, "rqr": 3 * _SLICE_RANK}
    for size in _SLICE_SIZES:
        slices = rng.standard_normal((max(1600 // size, 1), size, 2 * size), np.float32).view(np.complex64)
        tasks = [partial(_reduce_copy, Reducer(name), slices, rank) for name, rank in ranks.items()]
        milliseconds = [1e3 * seconds / len(slices) for seconds in fastest(tasks)[0]]
        yield Timing(f"a {size}×{size} slice, K = {_SLICE_RANK}: truncated SVD / rQRd", "ms", *milliseconds)


def _rqrd_files(rows: list[Timing]) -> dict[str, bytes]:
    seconds = 1e-3 * np.array([(row.reference, row.subject) for row in rows])
    figure = curves.time_by_size(_SLICE_SIZES, {"truncated SVD": seconds[:, 0], "rQRd, p = 3K": seconds[:, 1]})
    return dict(zip(("rqrd_against_svd.png", "rqrd_against_svd.pdf"), render(figure, "png", "pdf"), strict=True))


def _reduce_copy(reducer: Reducer, slices: Any, rank: int) -> Any:
    return reducer.matrices(slices.copy(), rank)


def rqrd_fast(_: TimedGather) -> Iterator[Timing]:
    """The time that rQRd takes to reach 20 dB, as published and accelerated, on two plane waves."""
    survey = Vsp(lines=205, shots_per_line=205, samples=64, dt=0.008, planes=2).load()
    planes = TimedGather(*record(survey, Continuous(ratio=10, timing="delays").schedule(survey, 0)))
    methods = preset("rqrd_paper", rank=4, iterations=640), preset("rqrd_fast", rank=4, burst_tilt=0)
    seconds, qualities = zip(*(_until_target(planes, method) for method in methods), strict=True)
    what = f"to {_TARGET_DB:g} dB on 205 × 205 planes at ratio 10, p = 4, one run: rqrd_paper / rqrd_fast"
    yield Timing(what, "s", *seconds, *qualities)


def _until_target(gather: TimedGather, method: Method) -> tuple[float, float]:
    """The method's own seconds until an estimate passes, and that estimate's quality."""
    warm_up(method)
    score = Scorer(gather.truth, gather.recording.blending.fired).quality
    seconds, start = 0.0, time.perf_counter()
    for estimate in method.deblend(gather.recording):
        seconds += time.perf_counter() - start
        if (quality := score(estimate.array())) > _TARGET_DB:
            break
        start = time.perf_counter()
    return seconds, quality


def scaling(gather: TimedGather) -> Iterator[Timing]:
    """How time and memory grow with the shots."""
    tasks = [longer.task(preset("irr")) for longer in (gather.lengthened(10), gather.lengthened(1))]
    yield Timing("irr: 10× the shots / 1×", "s", *fastest(tasks)[0])
    yield Timing("irr, memory: 10× the shots / 1×", "MB", *map(_allocated_megabytes, tasks))


def _allocated_megabytes(task: Callable[[], Any]) -> float:
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def startup(_: TimedGather) -> Iterator[Timing]:
    """How soon a command is done, on an existing store and with every core."""
    with TemporaryDirectory() as folder:
        command(folder, *_TRIAL, "name=finished")
        seeds = count(1)
        tasks: dict[str, Callable[[], None]] = {
            "run, one new trial": lambda: command(folder, *_TRIAL, f"seed={next(seeds)}"),
            "run, with nothing to do": partial(command, folder, *_TRIAL, "name=finished"),
            "list": partial(command, folder, "list"),
        }
        yield from against_mlflow(folder, tasks)


def wiener(gather: TimedGather) -> Iterator[Timing]:
    """The project's own method against PyLops' POCS, at equal quality."""
    rival = "pylops_pocs"
    if not (find_spec("pylops") and find_spec("pyproximal")):
        messages.print("PyLops or PyProximal is missing, so wiener is timed against irr. Run: pip install '.[peers]'")
        rival = "irr"
    at_defaults = gather.race(f"{rival} / wiener, both with their defaults", preset(rival), preset("wiener"))
    yield at_defaults
    if at_defaults.subject_q_db < at_defaults.reference_q_db:
        messages.print(f"wiener does not reach the quality of {rival} on these data.")
        return
    iterations = _fewest_iterations(gather, at_defaults.reference_q_db)
    what = f"{rival} / wiener at equal quality, in {iterations} iterations"
    yield gather.race(what, preset(rival), preset("wiener", iterations=iterations))


def _fewest_iterations(gather: TimedGather, wanted_db: float) -> int:
    """Each count is a run of its own, since wiener spreads its schedule over the iterations that it is given."""
    quality, most = Scorer(gather.truth, gather.recording.blending.fired).quality, preset("wiener").iterations
    for fewer in range(1, most):
        if quality(gather.task(preset("wiener", iterations=fewer))()) >= wanted_db:
            return fewer
    return int(most)


def wiener_3d(gather: TimedGather) -> Iterator[Timing]:
    """What a sample costs `wiener` in each iteration: in 3-D windows on a shot grid, and in 2-D on the gather."""
    survey = Vsp().load()
    grid = TimedGather(*record(survey, Continuous().schedule(survey, 0)))
    cubes, flat = (preset("wiener", iterations=_ITERATIONS, **keys) for keys in ({}, {"window_3d": None}))
    seconds, _ = fastest([grid.task(cubes), gather.task(flat)])
    each = [1e9 * own / (_ITERATIONS * one.truth.data.size) for own, one in zip(seconds, (grid, gather), strict=True)]
    yield Timing("wiener, a sample and iteration: 3-D on a 64 × 64 grid / 2-D on the gather", "ns", *each)


BENCHMARKS = {
    one.__name__: one
    for one in (curvelet, irr_3d, omp, reducers, report, rqrd, rqrd_fast, scaling, startup, wiener, wiener_3d)
}
# The files that a benchmark makes of its rows.
FILES = {"rqrd": _rqrd_files}
