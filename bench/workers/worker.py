"""The handle of a process that runs jobs one at a time.

Each has its own pipe, so a crash or an overrun is pinned on the one trial that caused it, and stops no other.
"""

import os
import pickle
import shutil
import signal
import tempfile
import threading
import time
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

import psutil

from bench.trial.evaluation import Outcome
from bench.trial.job import Job
from bench.trial.training import TrainingJob
from bench.workers.launch import Process, send, start
from scenarios import Survey
from scenarios.paths import scratch_prefix

_WARM_UP_SECONDS = 300


class Worker:
    """Starts its process on first use, and again after losing it. `seconds` is how long its last job took."""

    def __init__(self) -> None:
        self._process: Process | None = None
        self._holds: str | None = None
        self._closed, self._warms_up, self._stage = False, True, "rest"
        self.seconds = 0.0
        self._lock = threading.Lock()

    def run(self, job: Job | TrainingJob, survey: Survey | None = None) -> Outcome:
        """A method that dies or hangs on the tiny recording of its warm-up goes without one from then on."""
        if self._warms_up:
            outcome = self._attempt(job, survey)
            if self._stage != "warm-up" or self._process:
                return outcome
            self._warms_up = False
        return self._attempt(replace(job, warms_up=False) if isinstance(job, Job) else job, survey)

    def _attempt(self, job: Job | TrainingJob, survey: Survey | None) -> Outcome:
        self._stage = "rest"
        with self._lock:
            if self._closed:
                return Outcome("failed", "the run was stopped")
            if self._process is None or self._process.poll() is not None:
                self._process, self._holds = start(), None
            process = self._process
        assert process.stdin and process.stdout
        overran = threading.Event()

        def stop() -> None:
            overran.set()
            _kill(process)

        timer, began = None, time.monotonic()
        try:
            send(process.stdin, (job, None if self._holds == job.data else survey))
            self._holds = job.data
            while not isinstance(message := pickle.load(process.stdout), Outcome):
                if timer:
                    timer.cancel()
                self._stage = message
                if message != "rest":
                    began = time.monotonic()  # Starting the process and loading kernels are no part of the trial.
                    timer = threading.Timer(
                        min(job.timeout or 1e8, _WARM_UP_SECONDS if message == "warm-up" else 1e8), stop
                    )
                    timer.daemon = True
                    timer.start()
            return message
        except (EOFError, OSError, pickle.UnpicklingError):
            _reap(process)
            self._process = None
            if overran.is_set():
                return Outcome(
                    "timeout", f"passed its time limit of {job.timeout or _WARM_UP_SECONDS:g} s; raise timeout="
                )
            return Outcome("failed", _cause_of_death(process.returncode or 0))
        finally:
            if timer:
                timer.cancel()
            self.seconds = time.monotonic() - began

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                _reap(self._process)
                self._process = None


def run_alone(job: Job | TrainingJob, survey: Survey | None = None) -> Outcome:
    """In a fresh worker, which has run nothing else."""
    with closing(Worker()) as worker:
        return worker.run(job, survey)


def _kill(process: Process) -> None:
    if process.poll() is None:
        with suppress(psutil.Error):
            for child in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
        process.kill()
    # What a dead worker started has another parent by now, but is still in its group.
    with suppress(OSError, AttributeError):
        os.killpg(process.pid, signal.SIGKILL)


def _reap(process: Process) -> None:
    _kill(process)
    process.wait()
    for folder in Path(tempfile.gettempdir()).glob(f"{scratch_prefix(process.pid)}*"):
        shutil.rmtree(folder, ignore_errors=True)
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            pipe.close()  # type: ignore[union-attr]


def _cause_of_death(code: int) -> str:
    if code >= 0:
        return f"the worker exited with status {code}"
    cause = f"the worker was killed by signal {-code} ({signal.strsignal(-code)})"
    return f"{cause}, perhaps for lack of memory" if code == -9 else cause
