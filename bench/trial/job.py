"""A trial as a worker receives it, and what the worker does with it."""

import math
import os
import traceback
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from bench.config.metrics import Metric
from bench.identity.watching import Watch
from bench.loading.blueprint import Blueprint
from bench.loading.targets import describe_error
from bench.trial import exhibits
from bench.trial.evaluation import Outcome, Result, evaluate, further_scores
from bench.trial.holdout import holdout_db
from bench.trial.warm_up import tiny_recording, warm_up
from methods import NotApplicable
from methods.repair import Repair
from methods.shared.threads import use_threads
from scenarios import Recording, Schedule, Survey, record
from scenarios.survey import Array


@dataclass(frozen=True)
class Job:
    """All but the data, which is sent apart because many jobs share it.

    Attributes:
        key: the trial's.
        data: the fingerprint of the Survey.
        sections: keep the arrays that reports compare methods by.
        pictures: send back what the trial's own figures show.
        decay_hertz: frequencies whose decay curves are kept with the sections.
        holdout: also score how well the method predicts samples of the record that are hidden from it.
        keeps_estimate: send the estimate itself back too.
        warms_up: a worker first runs the method on a tiny recording, if it has not run it before.
        metrics, velocities: the further metrics to score, and the stacking velocities for those that take them.
    """

    key: str
    title: str
    data: str
    schedule: Schedule
    method: Blueprint
    repair: Repair
    threads: int
    timeout: float | None = None
    score_every: int = 0
    sections: bool = False
    pictures: bool = False
    decay_hertz: tuple[float, ...] = ()
    holdout: bool = False
    keeps_estimate: bool = False
    warms_up: bool = True
    metrics: tuple[Metric, ...] = ()
    velocities: Array | None = None

    def perform(self, survey: Survey, tell: "Tell") -> Outcome:
        return _perform(self, survey, tell)


# Told what the worker turns to. The time limit applies to a warm-up and to a trial, and not to the rest.
Stage: TypeAlias = Literal["warm-up", "trial", "rest"]
Tell: TypeAlias = Callable[[Stage], None]

# For each method that this worker has run, all that it has read.
_watches: dict[tuple[str, ...], Watch] = {}
# How many trials it has finished, by their data.
_done: Counter[str] = Counter()


def _perform(job: Job, survey: Survey, tell: Tell) -> Outcome:
    """Never raises: a fault is an outcome."""
    known_as = tuple(target.reference for target in job.method.targets)
    is_first = known_as not in _watches
    tiny_recording()  # What the harness loads for itself is nothing that the method read.
    watch = _watches.setdefault(known_as, Watch(job.method.targets, __file__))
    try:
        with watch.recording(), job.method.in_place():
            result, truth, recording = _run(job, survey, watch, tell, is_first)
        result.outcome.reads, result.outcome.earlier = watch.reads(), (_done[job.data], _done.total())
        _done[job.data] += 1
        result.outcome.further = further_scores(job.metrics, truth, result.estimate, job.velocities)
        if job.keeps_estimate:
            result.outcome.estimate = result.estimate
        if result.last.tables:
            result.outcome.artifacts |= exhibits.tables(result)
        if job.sections:
            sights = exhibits.sights(result, truth, recording, job.title)
            result.outcome.sights = sights if job.pictures else None
            result.outcome.artifacts |= exhibits.sections(sights, truth)
            result.outcome.artifacts |= exhibits.decay(recording, job.decay_hertz) if job.decay_hertz else {}
        return result.outcome
    except NotApplicable as reason:
        return Outcome("n/a", str(reason), reads=watch.reads())
    except (Exception, SystemExit) as error:
        return failure(error)
    finally:
        if not job.method.owner and job.method.runs_apart:
            del _watches[known_as]  # The next trial may be another program's.


def failure(error: BaseException) -> Outcome:
    """The outcome of the exception that is being handled."""
    return Outcome("failed", describe_error(error), artifacts={"traceback.txt": traceback.format_exc().encode()})


def _run(job: Job, survey: Survey, watch: Watch, tell: Tell, is_first: bool) -> tuple[Result, Survey, Recording]:
    method = job.method.build_watched(watch)
    truth, recording = record(survey, job.schedule)
    # Built-in methods share the work among threads themselves. A user's may leave that to its libraries.
    libraries = job.threads if job.method.owner else 1
    if is_first and job.warms_up and not job.method.runs_apart:
        # Imports and compilation are kept out of `seconds`. A user's method may hang here too.
        tell("warm-up" if job.method.owner else "rest")
        with use_threads(job.threads, libraries):
            if not warm_up(job.method.build()) and job.method.owner:
                os._exit(1)  # It may have left anything in memory. The trial goes to a new worker, with no warm-up.
    job.method.rewind()
    with use_threads(job.threads, libraries):
        tell("trial")
        result = evaluate(method, job.repair, truth, recording, job.score_every, job.method.starts_processes)
        if job.holdout:
            _add_holdout(result.outcome, job, recording)
        tell("rest")
    return result, truth, recording


def _add_holdout(outcome: Outcome, job: Job, recording: Recording) -> None:
    """A second run, of a fresh method. One that cannot skip samples keeps its other scores."""
    try:
        score = holdout_db(job.method.build(), job.repair, recording)
    except NotApplicable as reason:
        outcome.notes["holdout"] = f"n/a: {reason}"
    else:
        outcome.scores |= {} if math.isnan(score) else {"holdout_db": score}
