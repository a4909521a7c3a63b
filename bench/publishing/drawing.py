"""Drawing figures on every core."""

import importlib
import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from typing import Any

import joblib

from bench.loading.user_files import SWAPPED
from bench.tracking.experiment import Experiment
from bench.trial.exhibits import Sights
from bench.workers.launch import exit_with

FORMATS = ("png", "pdf")


def draw_all(drawings: Sequence[Callable[[], Any]], formats: Sequence[str] = FORMATS) -> list[list[bytes]]:
    """Each figure in each format."""
    # A forked process has matplotlib already, which saves seconds. Only on Linux is forking safe.
    workers = min(joblib.cpu_count(), len(drawings)) if sys.platform == "linux" else 1
    if workers < 2:
        return [_draw(drawing, formats) for drawing in drawings]
    forking = multiprocessing.get_context("fork")
    with (
        warnings.catch_warnings(action="ignore"),
        ProcessPoolExecutor(workers, forking, _follow, (os.getpid(),)) as pool,
    ):
        return list(pool.map(_draw, drawings, repeat(formats)))


def draw_trials(experiment: Experiment, sights: Mapping[str, Sights]) -> None:
    """Give each of these runs, by its id, its own figures."""
    from reports.figures.trial import drawings

    calls = {(run_id, name): call for run_id, seen in sights.items() for name, call in drawings(seen).items()}
    for (run_id, name), (png, *_) in zip(calls, draw_all(list(calls.values()), ["png"]), strict=True):
        experiment.write({f"{name}.png": png}, run_id)


def get_ready() -> None:
    """Load what drawing needs, which takes a second or two, while there is nothing else to do."""
    for module in ("reports.figures.trial", "reports.page", "matplotlib.backends.backend_pdf", "fontTools.subset"):
        with SWAPPED:
            importlib.import_module(module)


def _draw(drawing: Callable[[], Any], formats: Sequence[str]) -> list[bytes]:
    from reports.figures.style import render

    return render(drawing(), *formats)


def _follow(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    exit_with(parent)
