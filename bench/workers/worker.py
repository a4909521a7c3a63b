"""A process that runs jobs one at a time, and the handle that watches it.

Each has its own pipe, so a crash or an overrun is pinned on the one trial that caused it, and stops no other.
"""

import ctypes
import gc
import importlib
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import numba
import psutil

from bench.trial.evaluation import Outcome
from bench.trial.job import Job
from bench.trial.training_job import TrainingJob
from bench.workers.launch import THREAD_VARIABLES, exit_with, start
from scenarios import Survey
from scenarios.paths import scratch_prefix

_PR_SET_CHILD_SUBREAPER = 36


class Worker:
    """Starts its process on first use, and again after losing it. `seconds` is how long its last job took."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._holds: str | None = None
        self._closed = False
        self.seconds = 0.0
        self._lock = threading.Lock()

    def run(self, job: Job | TrainingJob, survey: Survey | None = None) -> Outcome:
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
            _send(process.stdin, (job, None if self._holds == job.data else survey))
            self._holds = job.data
            while not isinstance(message := pickle.load(process.stdout), Outcome):
                if timer:
                    timer.cancel()
                if message:
                    began = time.monotonic()  # Starting the process and loading kernels are no part of the trial.
                    timer = threading.Timer(min(job.timeout or threading.TIMEOUT_MAX, 1e8), stop)
                    timer.daemon = True
                    timer.start()
            return message
        except (EOFError, OSError, pickle.UnpicklingError):
            _reap(process)
            self._process = None
            if overran.is_set():
                return Outcome("timeout", f"passed its time limit of {job.timeout:g} s; raise timeout=")
            return Outcome("failed", _cause_of_death(process.returncode))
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


def _kill(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is None:
        with suppress(psutil.Error):
            for child in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
        process.kill()
    # What a dead worker started has another parent by now, but is still in its group.
    with suppress(OSError, AttributeError):
        os.killpg(process.pid, signal.SIGKILL)


def _reap(process: "subprocess.Popen[bytes]") -> None:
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


def _send(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe, protocol=pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def serve(parent: int, early: bool) -> None:
    """The worker process's main loop. One that is `early` uses the wait for its first job to get ready."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A method that prints, or reads, must not touch the pipes.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = sys.stderr
    exit_with(parent)
    # On Linux, a process that a program leaves behind becomes this one's child, and so can be found and killed.
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    if early:
        importlib.import_module("bench.trial.exhibits")
    gc.freeze()
    gc.enable()
    survey: Any = None
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            job, sent = pickle.load(requests)
            survey = sent or survey
            # For the libraries and programs that a user's method starts, and for its parallel kernels.
            os.environ.update(dict.fromkeys(THREAD_VARIABLES, str(job.threads)))
            if job.method.owner:
                numba.set_num_threads(min(job.threads, numba.config.NUMBA_NUM_THREADS))
            _send(replies, job.perform(survey, lambda running: _send(replies, running)))
    os._exit(0)
