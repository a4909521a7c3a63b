"""A trial as a worker receives it, and what the worker does with it."""

import math
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice

from bench.config.targets import Target, describe_error
from bench.trial.evaluation import Outcome, evaluate
from bench.trial.holdout import holdout_db
from methods import Method, NotApplicable
from methods.pseudo import PseudoDeblending
from methods.repair import Repair
from methods.repair.running import estimates
from methods.shared.threads import use_threads
from scenarios import Recording, Schedule, Survey, record
from scenarios.data.layered import Layered
from scenarios.errors import require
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
    """

    key: str
    title: str
    data: str
    schedule: Schedule
    method: Target
    values: dict[str, object]
    repair: Repair
    threads: int
    timeout: float | None
    score_every: int
    sections: bool
    pictures: bool
    decay_hertz: tuple[float, ...]
    holdout: bool


def perform(job: Job, survey: Survey, clock: Callable[[bool], None]) -> Outcome:
    """Never raises: a fault is an outcome. `clock` is told when the time limit starts and stops applying."""
    try:
        method = job.method.load()(**job.values)
        if job.method.built_in:
            _prepare(job.method, method)
        truth, recording = record(survey, job.schedule)
        clock(True)
        result = evaluate(method, job.repair, truth, recording, job.threads, job.score_every)
        if job.holdout:
            _add_holdout(result.outcome, job, recording)
        clock(False)
        if result.last.tables or job.sections:
            from bench.trial import exhibits  # Most trials of a big grid need neither pandas nor matplotlib.

            result.outcome.artifacts = exhibits.tables(result)
            if job.sections:
                result.outcome.artifacts |= exhibits.exhibits(result, truth, recording, job.title, job.pictures)
            if job.sections and job.decay_hertz:
                result.outcome.artifacts |= exhibits.decay(recording, job.decay_hertz)
        return result.outcome
    except NotApplicable as reason:
        return Outcome("n/a", str(reason))
    except (Exception, SystemExit) as error:
        return Outcome("failed", describe_error(error), artifacts={"traceback.txt": traceback.format_exc().encode()})


def _add_holdout(outcome: Outcome, job: Job, recording: Recording) -> None:
    """A second run, of a fresh method. One that cannot skip samples keeps its other scores."""
    try:
        with use_threads(job.threads):
            score = holdout_db(job.method.load()(**job.values), job.repair, recording)
    except NotApplicable as reason:
        outcome.notes["holdout"] = f"n/a: {reason}"
    else:
        outcome.scores |= {} if math.isnan(score) else {"holdout_db": score}


_prepared: set[Target] = set()


def _prepare(target: Target, method: Method) -> None:
    """Once a worker: check that it runs the parent's code, and keep imports and compilation out of the measurements."""
    if target not in _prepared:
        require(
            Target.find(target.group, target.reference).code == target.code,
            f"the worker's {target.module} differs from this command's; run again if it was just edited, "
            "or install the same version on every machine",
        )
        _prepared.add(target)
        warm_up(method)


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
