"""One trial: blend, deblend, score."""

import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bench.identity.reads import Reads
from bench.trial.meter import PeakMemory, Stopwatch
from bench.trial.metrics import Scorer, misfit
from methods import Estimate, Method
from methods.repair import Repair
from methods.repair.running import NO_ESTIMATE, estimates
from scenarios import Recording, Survey
from scenarios.errors import require
from scenarios.scenario import achieved_ratio
from scenarios.survey import Array

SECTIONS, DECAY = "sections.npz", "decay.npz"

CURVES = ("q_db", "misfit", "seconds")


@dataclass
class Outcome:
    """What a trial leaves in the store.

    Attributes:
        status: `ok`, `failed`, `timeout` or `n/a`.
        curve: a row of (iteration, *CURVES) for each estimate that was scored.
        artifacts: files by name.
        reads: what the method, and the code that scored it, read.
        estimate: the result itself, only where it was asked for. It is never stored.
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
