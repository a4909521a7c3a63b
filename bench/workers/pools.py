"""Running jobs side by side: on this machine, or on a Dask cluster. Jobs may be added while others run."""

import threading
import time
import uuid
import warnings
from collections import Counter, defaultdict, deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, NamedTuple, TypeAlias

from bench.identity.digests import digest
from bench.trial.evaluation import Outcome
from bench.trial.job import Job
from bench.workers.worker import Worker, run_alone
from scenarios import Survey
from scenarios.errors import InputError, import_extra

SurveyOf: TypeAlias = Callable[[str], Survey]

_CONNECT_SECONDS = 15
_IN_FLIGHT = 1000

# A thread keeps this many workers alive, for as many users' methods.
_KEPT_WORKERS = 4
_FAILURES = 5
_LOST = Outcome("failed", "every Dask worker that took this trial was lost")

# The worker processes of each run and thread, by the owner of the methods that they run, latest last. Kept here, and
# not in the tasks, because on a cluster they belong to whichever machine a task lands on.
_workers: dict[tuple[str, int], dict[str, Worker]] = {}
_ended: set[str] = set()


class Finished(NamedTuple):
    """`ended` is in seconds since 1970, by this machine's clock."""

    job: Job
    outcome: Outcome
    seconds: float
    ended: float


def _perform(run: str, job: Job, survey: Survey) -> tuple[Outcome, float]:
    """Each user's method has a process to itself, so that all that is in its memory is known to be its own."""
    kept, owner = _workers.setdefault((run, threading.get_ident()), {}), job.method.owner
    kept[owner] = worker = kept.pop(owner, None) or Worker()
    if len(kept) > _KEPT_WORKERS:
        kept.pop(next(iter(kept))).close()
    if run in _ended:
        worker.close()
    return worker.run(job, survey), worker.seconds


def _end(run: str) -> None:
    _ended.add(run)
    for key in [key for key in list(_workers) if key[0] == run]:
        for worker in list(_workers.pop(key).values()):
            worker.close()


class _Failures:
    """Spares a method's remaining trials once its first have all failed alike.

    Each config is still tried on each data set, since it may work there. Any other ending stops the sparing.
    """

    def __init__(self) -> None:
        self._reasons: dict[str, Counter[str]] = defaultdict(Counter)
        self._tried: set[str] = set()

    def run(self, job: Job, perform: Callable[[], tuple[Outcome, float]]) -> tuple[Outcome, float]:
        method = [target.reference for target in job.method.targets]
        reasons, attempt = self._reasons[str(method)], digest(method, job.method.values, job.data)
        if len(reasons) == 1 and "" not in reasons and reasons.total() >= _FAILURES and attempt in self._tried:
            return Outcome("failed", f"not run, as its first {_FAILURES} trials all failed alike: {min(reasons)}"), 0.0
        outcome, seconds = perform()
        reasons[outcome.reason if outcome.status == "failed" else ""] += 1
        self._tried.add(attempt)
        return outcome, seconds


class LocalPool:
    """Each thread only feeds and watches one worker process."""

    def __init__(self, survey_of: SurveyOf, workers: int) -> None:
        self._run, self._survey_of, self.workers = uuid.uuid4().hex, survey_of, workers
        self._threads, self._done = ThreadPoolExecutor(workers), SimpleQueue[Future[Finished]]()
        self._failures = _Failures()

    def __str__(self) -> str:
        return "1 worker" if self.workers == 1 else f"{self.workers} workers"

    def submit(self, job: Job) -> None:
        def perform() -> Finished:
            ended = self._failures.run(job, lambda: _perform(self._run, job, self._survey_of(job.data)))
            return Finished(job, *ended, time.time())

        self._threads.submit(perform).add_done_callback(self._done.put)

    def next(self) -> Finished:
        """Waits for any job that was submitted."""
        return self._done.get().result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        _end(self._run)


class ClusterPool:
    """As LocalPool. The data travel through the scheduler, so that losing a worker loses nothing."""

    def __init__(self, survey_of: SurveyOf, scheduler: str) -> None:
        self._run, self._survey_of, self._scheduler = uuid.uuid4().hex, survey_of, scheduler
        self._distributed = import_extra("distributed", "cluster")
        self._client = connect(scheduler)
        self.workers = max(sum(self._client.nthreads().values()), 1)
        self._waiting, self._surveys, self._submitted = deque[Job](), dict[str, Any](), dict[Any, Job]()
        self._done = self._distributed.as_completed(loop=self._client.loop)

    def __str__(self) -> str:
        return f"the cluster at {self._scheduler}"

    def submit(self, job: Job) -> None:
        self._waiting.append(job)
        self._top_up()

    def next(self) -> Finished:
        self._top_up()
        future = next(self._done)
        outcome, seconds = self._result(future) or (_LOST, 0.0)
        return Finished(self._submitted.pop(future), outcome, seconds, time.time())

    def run_alone(self, job: Job) -> Outcome:
        with warnings.catch_warnings(action="ignore"):
            future = self._client.submit(run_alone, job, self._survey_of(job.data), pure=False)
        return self._result(future) or _LOST

    def close(self) -> None:
        with suppress(Exception):
            self._client.cancel(list(self._submitted))
            self._client.run(_end, self._run)
        self._client.close()

    def _result(self, future: Any) -> Any:
        """None if the task was lost with every worker that took it."""
        try:
            return future.result()
        except self._distributed.KilledWorker:
            return None
        except Exception as error:
            raise InputError(
                f"{self} failed ({type(error).__name__}: {error}). Check that it runs, with deblend-bench on every "
                "worker; the same command then resumes"
            ) from error

    def _top_up(self) -> None:
        while self._waiting and len(self._submitted) < _IN_FLIGHT:
            job, submit = self._waiting.popleft(), self._client.submit
            if job.data not in self._surveys:
                with warnings.catch_warnings(action="ignore"):  # It would advise scatter, which cannot be redone.
                    key = f"survey-{self._run}-{job.data}"
                    self._surveys[job.data] = submit(_same, self._survey_of(job.data), key=key)
            future = submit(_perform, self._run, job, self._surveys[job.data], key=f"trial-{self._run}-{job.key}")
            self._submitted[future] = job
            self._done.add(future)


def connect(scheduler: str) -> Any:
    """A Dask client of the scheduler at this address."""
    distributed = import_extra("distributed", "cluster")
    try:
        return distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}; check the address and that it runs") from error


def _same(survey: Survey) -> Survey:
    return survey
