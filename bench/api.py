"""The commands as functions. Bad input raises `scenarios.InputError`."""

import os
from collections.abc import Container, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bench.config import catalogue, overrides
from bench.config.fields import build
from bench.config.folders import searching
from bench.config.grid import expand
from bench.field.arrays import Deblended, deblend_array
from bench.field.request import DeblendRequest
from bench.publishing.folder import Results
from bench.studies import reporting, tables
from bench.studies.frontier.request import read_request
from bench.studies.frontier.running import find_limits
from bench.studies.runner import run_grid
from bench.terminal import showing_logs
from methods import Method
from scenarios.errors import require

__all__ = ["Deblended", "Results", "available", "deblend", "frontier", "report", "run", "table"]

Folder: TypeAlias = str | os.PathLike[str]


def run(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Run a trial, a sweep or a study, as `deblend-bench run -m` does.

    Keys come as KEY=VALUE text, as mappings or as keywords. In the last two, a list, range or array is a sweep and
    a tuple is one value: `run({"scenario.ratio": [2, 3]}, method=["irr", "fk"], seeds=5)`.
    `config_dir` is the command's --config-dir.
    """
    with searching(config_dir):
        grid = expand(_words(arguments, keys), multirun=True)
        require(not grid.settings.dry_run, "dry_run is for the command line: deblend-bench run dry_run=true")
        return run_grid(grid)


def frontier(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Find where each contender's median quality crosses `threshold`, as `deblend-bench frontier` does.

    Keys come as for `run`, except that `between` is never a sweep: `frontier(method="fk", between=[1, 8]).limits`.
    """
    with searching(config_dir):
        request = read_request(_words(arguments, keys, unswept={"between"}))
        require(
            not request.grid.settings.dry_run, "dry_run is for the command line: deblend-bench frontier dry_run=true"
        )
        return find_limits(request)


def deblend(
    data: ArrayLike,
    times: ArrayLike,
    dt: float,
    record_length: float | None = None,
    method: str | Sequence[str] | Method = "wiener",
    *,
    retime: bool | None = None,
    despike: bool | None = None,
    deswell: bool | None = None,
    config_dir: Folder | None = None,
    **keys: Any,
) -> Deblended:
    """Separate blended data, as `deblend-bench deblend` does. Findings and warnings go to standard error.

    Args:
        data: records cut at the firing times, (shots, samples) or (shots, receivers, samples); or, with
            `record_length`, a continuous record, (samples,) or (receivers, samples).
        times: (shots,) seconds, from the first sample of a continuous record; NaN for a shot that was not fired.
        dt, record_length: seconds a sample, and seconds a shot.
        method: a name, several names to rank, or a method itself.
        retime, despike, deswell: force a remedy on or off. By default the record decides.
        keys: the command's, where a list is ranked: `**{"method.window_shots": [8, 16, 32]}`, `jobs=4`.
    """
    keys = {"method.retime": retime, "method.despike": despike, "method.deswell": deswell} | keys
    with searching(config_dir), showing_logs():
        request = DeblendRequest.read(overrides.parse(_words(_naming(method), keys)))
        work = request.work() if isinstance(method, str | Sequence) else request.work_of(method)
        return deblend_array(data, times, work, dt, record_length, request.data)


def report(out: Folder = "results", **keys: Any) -> dict[str, Results]:
    """Rebuild pages, figures and tables from the store, by name. It takes the keys of `deblend-bench report`."""
    return reporting.rebuild(build(reporting.ReportOptions, overrides.resolved({"out": os.fspath(out), **keys})))


def table(out: Folder = "results", **keys: Any) -> str:
    """A table of stored trials as Markdown, LaTeX or CSV. It takes the keys of `deblend-bench table`."""
    return tables.tabulate(overrides.resolved({"out": os.fspath(out), **keys}))


def available(config_dir: Folder | None = None) -> pd.DataFrame:
    """The data, scenarios, methods and studies, as columns `group`, `name` and `summary`."""
    with searching(config_dir):
        return pd.DataFrame(catalogue.entries(), columns=["group", "name", "summary"])


def _naming(method: str | Sequence[str] | Method) -> list[str | Mapping[str, Any]]:
    if isinstance(method, str):
        return [f"method={method}"]
    return [{"method": list(method)}] if isinstance(method, Sequence) else []


def _words(
    arguments: Sequence[str | Mapping[str, Any]], keys: Mapping[str, Any], unswept: Container[str] = ()
) -> list[str]:
    words = []
    for argument in (*arguments, keys):
        if isinstance(argument, str):
            words.append(argument)
        else:
            words += overrides.arguments({key: _listed(value, key in unswept) for key, value in argument.items()})
    return words


def _listed(value: Any, as_one: bool) -> Any:
    if not isinstance(value, list | range | np.ndarray):
        return value
    return tuple(value) if as_one else overrides.Sweep(value)
