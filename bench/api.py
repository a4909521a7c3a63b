"""The commands as functions. Bad input raises `scenarios.InputError`."""

import os
from collections.abc import Container, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bench.config import catalogue, fields, overrides
from bench.config.application import build, is_composed, keys_of, register_configs
from bench.config.folders import searching
from bench.config.grid import expand
from bench.config.interpolation import resolved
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

__all__ = [
    "Deblended",
    "Results",
    "available",
    "build",
    "deblend",
    "frontier",
    "register_configs",
    "report",
    "run",
    "table",
]

Folder: TypeAlias = str | os.PathLike[str]


def run(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Run a trial, a sweep or a study, as `deblend-bench run -m` does.

    Keys come as KEY=VALUE text, as mappings or as keywords. In the last two, a list, range or array is a sweep and
    a tuple is one value.
    A config that Hydra composed from `pkg://conf` is such a mapping too; see `register_configs`.

    Args:
        config_dir: a folder of your own choices and studies, as the command's --config-dir.

    Returns:
        The trials as a DataFrame, the conclusions in words, and where the page and figures are.

    Example:
        >>> results = bench.run({"scenario.ratio": [2, 3]}, data="linear", method=["irr", "fk"], seeds=3)
        >>> results.trials.groupby("method").q_db.mean()
    """
    with searching(config_dir):
        grid = expand(_words(arguments, keys), multirun=True)
        require(not grid.settings.dry_run, "dry_run is for the command line: deblend-bench run dry_run=true")
        return run_grid(grid)


def frontier(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Find where each contender's median quality crosses `threshold`, as `deblend-bench frontier` does.

    Keys come as for `run`, except that `between` is never a sweep.

    Returns:
        As `run` does. Its `limits` has a row for each contender and case.

    Example:
        >>> bench.frontier(data="mobil", method="fk", between=[1, 8], threshold=15).limits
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
        dt: seconds a sample.
        record_length: seconds a shot.
        method: a name, several names to rank, or a method itself.
        retime: forces the correction of firing times on or off. By default the record decides.
        despike: the same for the removal of spikes.
        deswell: the same for the removal of swell noise.
        keys: the command's, where a list is ranked: `**{"method.window_shots": [8, 16, 32]}`, `jobs=4`.

    Returns:
        The separated shots, the corrected times, and the methods' hold-out scores.

    Example:
        >>> shots = bench.deblend(record, times, dt=0.004, record_length=4.0).data
    """
    keys = {"method.retime": retime, "method.despike": despike, "method.deswell": deswell} | keys
    with searching(config_dir), showing_logs():
        request = DeblendRequest.read(overrides.parse(_words(_naming(method), keys)))
        work = request.work() if isinstance(method, str | Sequence) else request.work_of(method)
        return deblend_array(data, times, work, dt, record_length, request.data)


def report(out: Folder = "results", **keys: Any) -> dict[str, Results]:
    """Rebuild pages, figures and tables from the store, running nothing, as `deblend-bench report` does.

    Args:
        out: the folder that `run` wrote to.
        keys: `name`, `threshold`, `x`, `y`, `all` and `tracking_uri`.

    Returns:
        The results of each experiment, by its name.

    Example:
        >>> bench.report(name="phase_map", threshold=15)["phase_map"].page
    """
    return reporting.rebuild(fields.build(reporting.ReportOptions, resolved({"out": os.fspath(out), **keys})))


def table(out: Folder = "results", **keys: Any) -> str:
    """A table of stored trials as Markdown, LaTeX or CSV, as `deblend-bench table` prints it.

    Args:
        out: the folder that `run` wrote to.
        keys: `name`, `rows`, `columns`, `metric`, `format`, `differences` and `all`. Any other key is a column of
            results.csv, and selects the trials that have its value.

    Example:
        >>> print(bench.table(rows="method", columns="scenario.ratio", format="tex"))
    """
    return tables.tabulate(resolved({"out": os.fspath(out), **keys}))


def available(config_dir: Folder | None = None) -> pd.DataFrame:
    """The data, scenarios, methods and studies, as columns `group`, `name` and `summary`.

    Example:
        >>> bench.available().query("group == 'method'").name
    """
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
        elif is_composed(argument):
            words += overrides.arguments(keys_of(argument))
        else:
            words += overrides.arguments({key: _listed(value, key in unswept) for key, value in argument.items()})
    return words


def _listed(value: Any, as_one: bool) -> Any:
    if not isinstance(value, list | range | np.ndarray):
        return value
    return tuple(value) if as_one else overrides.Sweep(value)
