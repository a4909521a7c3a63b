"""One trial: blend, deblend, score."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bench.config.metrics import Metric
from bench.identity.reads import Reads
from bench.keys import parameters
from bench.loading.targets import describe_error
from bench.trial.meter import PeakMemory, Stopwatch
from bench.trial.metrics import Scorer, misfit
from methods import Estimate, Method, NotApplicable
from methods.repair import Repair
from methods.repair.running import NO_ESTIMATE, estimates
from scenarios import Recording, Survey
from scenarios.errors import require
from scenarios.scenario import achieved_ratio
from scenarios.survey import Array

# The arrays that a trial may store.
SECTIONS, DECAY, ESTIMATE = "sections.npz", "decay.npz", "estimate.npy"

CURVES = ("q_db", "misfit", "seconds")


@dataclass
class Outcome:
    """What a trial leaves in the store.

    Attributes:
        status: `ok`, `failed`, `timeout` or `n/a`.
        curve: a row of (iteration, *CURVES) for each estimate that was scored.
        artifacts: files by name.
        reads: what the method, and the code that scored it, read.
        estimate: the result itself, only where it was asked for.
        further: each further metric's value, or why it has none.
        earlier: how many trials its worker had finished before: on the same data, and in all.
        sights: the `exhibits.Sights` of a trial that gets figures of its own.
    """

    status: str
    reason: str = ""
    scores: dict[str, float] = field(default_factory=dict)
    notes: dict[str, Any] = field(default_factory=dict)
    curve: list[tuple[int, float, float, float]] = field(default_factory=list)
    artifacts: dict[str, bytes] = field(default_factory=dict)
    reads: Reads | None = None
    estimate: Array | None = None
    further: dict[str, float | str] = field(default_factory=dict)
    earlier: tuple[int, int] = (0, 0)
    sights: Any = None


@dataclass(frozen=True)
class Result:
    """A finished trial, with its arrays."""

    outcome: Outcome
    estimate: Array
    last: Estimate
    scorer: Scorer


def evaluate(
    method: Method, repair: Repair, truth: Survey, recording: Recording, score_every: int = 1, children: bool = False
) -> Result:
    """Run a method, and score every `score_every`-th estimate (0 for none) and the last, with the clock stopped.

    With `children`, the memory of the processes that it starts counts too.
    """
    scorer = Scorer(truth, recording.blending.fired)
    q_pseudo_db = scorer.quality(recording.pseudo_deblended())
    # Its own copy, so that a method that writes to its input cannot move its score.
    steps = estimates(method, repair, copy.deepcopy(recording))
    clock, curve, last, iteration = Stopwatch(), [], None, 0

    def made(estimate: Estimate) -> tuple[Array, float]:
        making = Stopwatch()
        with making.running():
            data = estimate.array()
        return data, clock.seconds + making.seconds

    def score(data: Array, seconds: float) -> None:
        curve.append((iteration, scorer.quality(data), misfit(recording, data), seconds))

    with PeakMemory(children) as memory:
        while True:
            with clock.running():
                step = next(steps, None)
            if step is None:
                break
            last, iteration = step, iteration + 1
            if score_every and iteration % score_every == 0:
                score(*made(last))
        require(last, NO_ESTIMATE)
        assert last is not None
        data, seconds = made(last)
    require(np.isfinite([data.min(), data.max()]).all(), "the estimate holds NaN or infinite values")
    if curve and curve[-1][0] == iteration:
        curve.pop()
    score(data, seconds)
    scores = scorer.scores(data) | dict(zip(CURVES, curve[-1][1:], strict=True))
    scores |= {
        "q_pseudo_db": q_pseudo_db,
        "gain_db": scores["q_db"] - q_pseudo_db,
        "peak_mb": memory.megabytes,
        "iterations": iteration,
        "ratio_achieved": achieved_ratio(recording.times, truth.record_length),
    }
    return Result(Outcome("ok", scores=scores, notes=dict(last.notes), curve=curve), data, last, scorer)


def further_scores(
    metrics: Sequence[Metric], truth: Survey, estimate: Array, velocities: Array | None
) -> dict[str, float | str]:
    """Each metric's value, or why it has none. A metric that fails costs the trial nothing."""
    offered, live = {"dt": truth.dt, "geometry": truth.geometry, "velocities": velocities}, truth.geometry.live
    found: dict[str, float | str] = {}
    for metric in metrics:
        try:
            function = metric.target.load()
            named = {key: value for key, value in offered.items() if key in parameters(function)}
            # Copies, which a metric may write to. Dead traces are zero in both.
            arrays = (data * (True if live is None else live[..., None]) for data in (truth.data, estimate))
            with metric.target.in_place():
                value = float(function(*arrays, **named))
            found[metric.name] = value if np.isfinite(value) else f"it gave {value}"
        except NotApplicable as reason:
            found[metric.name] = str(reason)
        except (Exception, SystemExit) as error:
            found[metric.name] = describe_error(error)
    return found
