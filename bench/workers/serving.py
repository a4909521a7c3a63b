"""Inside a worker process, and inside the template that workers are forked from."""

import ctypes
import gc
import importlib
import os
import pickle
import socket
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np

from bench.identity.code import can_change_scores, fingerprint
from bench.trial.warm_up import tiny_recording
from bench.workers.launch import THREAD_VARIABLES, exit_with, send

_PR_SET_CHILD_SUBREAPER = 36
_LONGEST_REQUEST = 1_000_000


def main() -> None:
    role, parent = sys.argv[1], int(sys.argv[2])
    del sys.argv[1:]
    importlib.import_module("bench.trial.job")
    tiny_recording()
    # Each worker would parse these again, to say what its trials depend on.
    loaded = (Path(getattr(module, "__file__", None) or "") for module in list(sys.modules.values()))
    fingerprint(*filter(can_change_scores, loaded))
    gc.freeze()
    if role == "forks":
        _serve_forks()
    _serve_jobs(parent)


def _serve_forks() -> None:
    """Fork a worker, or tell how one ended, on request. Only the workers return from this."""
    channel = socket.socket(fileno=os.dup(0))
    while True:
        message, files, *_ = socket.recv_fds(channel, _LONGEST_REQUEST, 3)
        if not message:
            os._exit(0)
        request, *arguments = pickle.loads(message)
        if request == "wait":
            ended, status = os.waitpid(*arguments)
            channel.send(pickle.dumps(os.waitstatus_to_exitcode(status) if ended else None))
        elif pid := os.fork():
            os.setpgid(pid, pid)
            for file in files:
                os.close(file)
            channel.send(pickle.dumps(pid))
        else:
            channel.close()
            return _become_worker(files, *arguments)


def _become_worker(files: list[int], folder: Path, environment: dict[str, str]) -> None:
    """Take on what a fresh process would have had."""
    for number, file in enumerate(files):
        os.dup2(file, number)
        os.close(file)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    np.random.seed()  # noqa: NPY002 (or every worker would draw the same numbers from it)


def _serve_jobs(parent: int) -> None:
    """The worker process's main loop."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A method that prints, or reads, must not touch the pipes.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = sys.stderr
    exit_with(parent)
    # On Linux, a process that a program leaves behind becomes this one's child, and so can be found and killed.
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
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
            send(replies, job.perform(survey, partial(send, replies)))
    os._exit(0)
