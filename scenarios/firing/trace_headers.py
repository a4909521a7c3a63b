"""Firing times from the trace headers of the data themselves."""

from decimal import Decimal
from pathlib import Path

import numpy as np

from scenarios.errors import InputError, require
from scenarios.firing.clocks import elapsed, part_readings
from scenarios.firing.dates import calendar_days, days_of_year
from scenarios.firing.numbers import CellError
from scenarios.firing.table import FiringTable
from scenarios.survey import Array


def names_headers(path: str | Path) -> bool:
    """Whether a user gave the word `headers` in place of a table's path."""
    return str(path) == "headers" and not Path(path).is_file()


def header_table(path: Path, shot_ids: Array, stamps: Array | None) -> FiringTable:
    """The table that trace headers amount to. Beside dated shots, one whose fields are all zero was not fired.

    Args:
        stamps: (shots, 6): year, day of the year, hour, minute, second and nanoseconds; None if there are no headers.
    """
    if stamps is None:
        raise InputError(f"no firing times can come from {path}, for lack of trace headers; give a firing table")
    timed = stamps.any(axis=1) | (not stamps[:, :2].any())
    shots, stamps = shot_ids[timed], stamps[timed]
    require(
        (stamps != stamps[0]).any() or (len(shots) == 1 and stamps.any()),
        f"the trace headers of {path} hold no firing times: bytes 157-166 are "
        f"{'the same for every shot' if stamps.any() else 'zero'}; give a firing table",
    )
    years, days, hours, minutes, whole, nanos = stamps.T.tolist()
    secs = [second + Decimal(nano).scaleb(-9) for second, nano in zip(whole, nanos, strict=True)]
    try:
        dates = None if not any(days) else calendar_days(years, None, days) if any(years) else days_of_year(days)
        times, clock = elapsed(part_readings(hours, minutes, secs), dates)
    except CellError as error:
        year, day, hour, minute, second, _ = stamps[error.row]
        raise InputError(
            f"in the trace headers of {path} (bytes 157-166), shot {shots[error.row]} has year {year}, day {day}, "
            f"{hour}:{minute:02}:{second:02}, which is no moment; give a firing table"
        ) from None
    return FiringTable.of(path, shots, times, np.flatnonzero(timed) + 1, clock)
