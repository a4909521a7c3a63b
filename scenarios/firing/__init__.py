"""Firing tables to times.

A format is a module here with `recognises(path)` and `read(path)`: delimited text is what none of them recognises.
Text and workbooks share `named_columns`; SPS and P1/90 share `fixed_width` and `stations`; all share `numbers`,
`dates` and `clocks`.
"""

import importlib
import pkgutil
from pathlib import Path

from scenarios.firing import delimited
from scenarios.firing.table import FiringTable, table_of_times
from scenarios.paths import existing_file

__all__ = ["read_firing_table", "table_of_times"]


def read_firing_table(path: str | Path) -> FiringTable:
    """Read a firing table, whose format is told from its content. docs/formats.md lists the forms."""
    path = existing_file(path)
    modules = (importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__))
    formats = (module for module in modules if hasattr(module, "recognises") and module.recognises(path))
    return next(formats, delimited).read(path)
