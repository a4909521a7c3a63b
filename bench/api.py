"""The commands as functions. Bad input raises `scenarios.InputError`."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from bench.config import catalogue, overrides
from bench.config.fields import build
from bench.config.grid import expand
from bench.publishing.folder import Results
from bench.studies import reporting, tables
from bench.studies.runner import run_grid
from scenarios.errors import require

__all__ = ["Results", "available", "report", "run", "table"]


def run(*arguments: str | Mapping[str, Any], **keys: Any) -> Results:
    """Run a trial, a sweep or a study, as `deblend-bench run -m` does.

    Keys come as KEY=VALUE text, as mappings or as keywords. In the last two, a list, range or array is a sweep and
    a tuple is one value: `run({"scenario.ratio": [2, 3]}, method=["irr", "fk"], seeds=5)`.
    """
    words = []
    for argument in (*arguments, keys):
        if isinstance(argument, str):
            words.append(argument)
        else:
            words += overrides.arguments({key: _swept(value) for key, value in argument.items()})
    grid = expand(words, multirun=True)
    require(not grid.settings.dry_run, "dry_run is for the command line: deblend-bench run dry_run=true")
    return run_grid(grid)


def report(out: str | os.PathLike[str] = "results", **keys: Any) -> dict[str, Results]:
    """Rebuild pages, figures and tables from the store, by name. It takes the keys of `deblend-bench report`."""
    return reporting.rebuild(build(reporting.ReportOptions, {"out": os.fspath(out), **keys}))


def table(out: str | os.PathLike[str] = "results", **keys: Any) -> str:
    """A table of stored trials as Markdown, LaTeX or CSV. It takes the keys of `deblend-bench table`."""
    return tables.tabulate({"out": os.fspath(out), **keys})


def available() -> pd.DataFrame:
    """The data, scenarios, methods and studies, as columns `group`, `name` and `summary`."""
    return pd.DataFrame(catalogue.entries(), columns=["group", "name", "summary"])


def _swept(value: Any) -> Any:
    return overrides.Sweep(value) if isinstance(value, list | range | np.ndarray) else value
