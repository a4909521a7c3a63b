"""Running jobs side by side: on this machine with joblib, or on a Dask cluster."""

import threading
import uuid
import warnings
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, TypeAlias

import joblib

from bench.trial.evaluation import Outcome
from bench.trial.job import Job
from bench.workers.worker import Worker
from scenarios import Survey
from scenarios.errors import InputError, import_extra

Outcomes: TypeAlias = Generator[tuple[Job, Outcome], None, None]
SurveyOf: TypeAlias = Callable[[str], Survey]

_CONNECT_SECONDS = 15
_IN_FLIGHT = 1000

# The worker processes of each run, one for each thread that has served it. Kept here, and not in the tasks, because
# on a cluster they belong to whichever machine a task lands on.
_workers: dict[tuple[str, int], Worker] = {}
_ended: set[str] = set()


def _perform(run: str, job: Job, survey: Survey) -> Outcome:
    worker = _workers.setdefault((run, threading.get_ident()), Worker())
    if run in _ended:
        worker.close()
    return worker.run(job, survey)


def _end(run: str) -> None:
    _ended.add(run)
    for key in [key for key in list(_workers) if key[0] == run]:
        _workers.pop(key).close()


def run_locally(jobs: Sequence[Job], survey_of: SurveyOf, workers: int) -> Outcomes:
    """Outcomes as they finish. Each of joblib's threads only feeds and watches one worker process."""
    run = uuid.uuid4().hex

    def perform(job: Job) -> tuple[Job, Outcome]:
        return job, _perform(run, job, survey_of(job.data))

    parallel = joblib.Parallel(workers, backend="threading", return_as="generator_unordered", batch_size=1)
    outcomes = parallel(joblib.delayed(perform)(job) for job in jobs)
    try:
        for pair in outcomes:  # noqa: UP028 (`yield from` would close joblib's generator before the workers)
            yield pair
    finally:
        _end(run)
        with warnings.catch_warnings(action="ignore"):
            outcomes.close()


def run_on_cluster(jobs: Sequence[Job], survey_of: SurveyOf, scheduler: str) -> Outcomes:
    """Outcomes as they finish. The data travel through the scheduler, so that losing a worker loses nothing."""
    distributed = import_extra("distributed", "cluster")
    run = uuid.uuid4().hex
    try:
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}; check the address and that it runs") from error
    waiting, surveys, submitted = iter(jobs), dict[str, Any](), dict[Any, Job]()
    finished = distributed.as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for job in islice(waiting, count):
            if job.data not in surveys:
                with warnings.catch_warnings(action="ignore"):  # It would advise scatter, which cannot be redone.
                    surveys[job.data] = client.submit(_same, survey_of(job.data), key=f"survey-{run}-{job.data}")
            future = client.submit(_perform, run, job, surveys[job.data], key=f"trial-{run}-{job.key}")
            submitted[future] = job
            finished.add(future)

    try:
        submit(_IN_FLIGHT)
        for future in finished:
            try:
                outcome = future.result()
            except distributed.KilledWorker:
                outcome = Outcome("failed", "every Dask worker that took this trial was lost")
            except Exception as error:
                raise InputError(
                    f"the cluster at {scheduler} failed ({type(error).__name__}: {error}). Check that it runs, with "
                    "deblend-bench on every worker; the same command then resumes"
                ) from error
            yield submitted.pop(future), outcome
            submit(1)
    finally:
        with suppress(Exception):
            client.cancel(list(submitted))
            client.run(_end, run)
        client.close()


def _same(survey: Survey) -> Survey:
    return survey
