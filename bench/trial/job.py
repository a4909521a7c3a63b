"""A trial as a worker receives it, and what the worker does with it."""

import importlib
import math
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import TypeAlias

from bench.config.blueprint import Blueprint
from bench.config.targets import describe_error
from bench.freshness.watching import Watch
from bench.trial.evaluation import Outcome, Result, evaluate
from bench.trial.holdout import holdout_db
from methods import Method, NotApplicable
from methods.pseudo import PseudoDeblending
from methods.repair import Repair
from methods.repair.running import estimates
from methods.shared.threads import use_threads
from scenarios import Recording, Schedule, Survey, record
from scenarios.data.layered import Layered
from scenarios.schedules.dithered import Dithered


@dataclass(frozen=True)
class Job:
    """All but the data, which is sent apart because many jobs share it.

    Attributes:
        key: the trial's.
        data: the fingerprint of the Survey.
        sections: keep the arrays that reports compare methods by.
        pictures: draw the trial's figures too.
        decay_hertz: frequencies whose decay curves are kept with the sections.
        holdout: also score how well the method predicts samples of the record that are hidden from it.
        keeps_estimate: send the estimate itself back too.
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

    def perform(self, survey: Survey, clock: "TimeLimit") -> Outcome:
        return _perform(self, survey, clock)


# Told when the time limit starts, and stops, to apply.
TimeLimit: TypeAlias = Callable[[bool], None]

# For each method that this worker has run, all that it has read.
_watches: dict[tuple[str, ...], Watch] = {}


def _perform(job: Job, survey: Survey, clock: TimeLimit) -> Outcome:
    """Never raises: a fault is an outcome."""
    known_as = tuple(target.reference for target in job.method.targets)
    is_first = known_as not in _watches
    watch = _watches.setdefault(known_as, Watch(job.method.targets, __file__))
    try:
        with watch.recording():
            result, truth, recording = _run(job, survey, watch, clock, is_first)
        result.outcome.reads = watch.reads()
        if job.keeps_estimate:
            result.outcome.estimate = result.estimate
        if result.last.tables or job.sections:
            # Most trials of a big grid need neither pandas nor matplotlib, and no score depends on them.
            exhibits = importlib.import_module("bench.trial.exhibits")
            result.outcome.artifacts = exhibits.tables(result)
            if job.sections:
                result.outcome.artifacts |= exhibits.exhibits(result, truth, recording, job.title, job.pictures)
            if job.sections and job.decay_hertz:
                result.outcome.artifacts |= exhibits.decay(recording, job.decay_hertz)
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


def _run(job: Job, survey: Survey, watch: Watch, clock: TimeLimit, is_first: bool) -> tuple[Result, Survey, Recording]:
    method = job.method.build()
    watch.name(job.method.paths, getattr(method, "depends_on", ()))
    truth, recording = record(survey, job.schedule)
    # Built-in methods share the work among threads themselves. A user's may leave that to its libraries.
    libraries = job.threads if job.method.owner else 1
    _tiny_recording()
    if is_first and not job.method.runs_apart:
        # Imports and compilation are kept out of `seconds`. A user's method may hang here too.
        clock(bool(job.method.owner))
        with use_threads(job.threads, libraries):
            warm_up(job.method.build())
    with use_threads(job.threads, libraries):
        clock(True)
        starts_processes = bool(job.method.owner) or job.method.runs_apart
        result = evaluate(method, job.repair, truth, recording, job.score_every, starts_processes)
        if job.holdout:
            _add_holdout(result.outcome, job, recording)
        clock(False)
    return result, truth, recording


def _add_holdout(outcome: Outcome, job: Job, recording: Recording) -> None:
    """A second run, of a fresh method. One that cannot skip samples keeps its other scores."""
    try:
        score = holdout_db(job.method.build(), job.repair, recording)
    except NotApplicable as reason:
        outcome.notes["holdout"] = f"n/a: {reason}"
    else:
        outcome.scores |= {} if math.isnan(score) else {"holdout_db": score}


def warm_up(method: Method) -> None:
    # The real trial will meet, and report, whatever goes wrong here.
    with suppress(Exception):
        for estimate in islice(estimates(method, Repair(), _tiny_recording()), 2):
            estimate.array()


@cache
def _tiny_recording() -> Recording:
    survey = Layered(shots=16, samples=128).load()
    truth, recording = record(survey, Dithered(max_delay=0.2).schedule(survey, 0))
    evaluate(PseudoDeblending(), Repair(), truth, recording)  # The scoring kernels.
    return recording
