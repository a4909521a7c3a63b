"""Drawing figures on every core, and only those whose inputs have changed."""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import joblib

from bench.workers.launch import exit_with

FORMATS = ("png", "pdf")


def draw_all(drawings: Sequence[Callable[[], Any]]) -> list[list[bytes]]:
    """Each figure in each of FORMATS."""
    workers = min(joblib.cpu_count(), len(drawings))
    # A forked process has matplotlib already. Only on Linux is forking safe.
    if workers < 2 or sys.platform != "linux" or multiprocessing.current_process().daemon:
        return [_draw(drawing) for drawing in drawings]
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _follow, (os.getpid(),))
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            return list(pool.map(_draw, drawings))
    finally:
        pool.shutdown(cancel_futures=True)


def _draw(drawing: Callable[[], Any]) -> list[bytes]:
    from reports.style import render

    return render(drawing(), *FORMATS)


def _follow(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    exit_with(parent)
