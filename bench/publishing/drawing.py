"""Drawing figures on every core, and only those whose inputs have changed."""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import joblib

from bench.workers.launch import exit_with

FORMATS = ("png", "pdf")


def draw_all(drawings: Sequence[Callable[[], Any]]) -> list[list[bytes]]:
    """Each figure in each of FORMATS."""
    # A forked process has matplotlib already, which saves seconds. Only on Linux is forking safe.
    workers = min(joblib.cpu_count(), len(drawings)) if sys.platform == "linux" else 1
    if workers < 2:
        return [_draw(drawing) for drawing in drawings]
    forking = multiprocessing.get_context("fork")
    parallel = joblib.Parallel(
        workers, forking, batch_size=1, max_nbytes=None, initializer=_follow, initargs=[os.getpid()]
    )
    with warnings.catch_warnings(action="ignore"):
        return parallel(joblib.delayed(_draw)(drawing) for drawing in drawings)


def _draw(drawing: Callable[[], Any]) -> list[bytes]:
    from reports.figures.style import render

    return render(drawing(), *FORMATS)


def _follow(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    exit_with(parent)
