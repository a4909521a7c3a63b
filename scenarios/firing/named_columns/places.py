"""The optional columns that say where each shot was fired: its line, its point and its position."""

import logging
from collections.abc import Callable

import numpy as np

from scenarios.errors import InputError
from scenarios.firing.named_columns.names import plain_name
from scenarios.firing.named_columns.sheet import Sheet
from scenarios.firing.numbers import CellError, readings
from scenarios.firing.stations import Stations, line_numbers
from scenarios.survey import Array

_FOOT, _DEGREE = 0.3048, 111_195.0

_log = logging.getLogger(__name__)


def stations_of_sheet(sheet: Sheet, shots: Array, sources: Array | None) -> Stations | None:
    """None if there is nothing to say. Where shot numbers repeat, they are points of lines or sources."""
    line, xy = _optional(sheet, "line", line_numbers), _positions(sheet)
    repeat = len(np.unique(shots)) < len(shots)
    point = None if repeat else _optional(sheet, "point", _numbers)
    if line is None and xy is None and not repeat and (point is None or np.array_equal(point, shots)):
        return None
    zeros = np.zeros(len(shots), int)
    return Stations(
        zeros if line is None else line, shots if point is None else point, xy, zeros if sources is None else sources
    )


def _positions(sheet: Sheet) -> Array | None:
    """(rows, 2) in metres. Longitude and latitude give them from the first shot, on a plane that touches it."""
    x, y = (_metres(sheet, role) for role in ("easting", "northing"))
    if x is not None and (y is not None or "northing" not in sheet):
        xy = np.stack([x, np.zeros(len(x)) if y is None else y], axis=1)
        return xy if np.ptp(xy, axis=0).any() else None
    longitude, latitude = (_optional(sheet, role, _numbers) for role in ("longitude", "latitude"))
    if longitude is None or latitude is None or np.abs(latitude).max() > 90:
        return None
    east = ((longitude - longitude[0] + 180) % 360 - 180) * np.cos(np.radians(latitude[0]))
    return _DEGREE * np.stack([east, latitude - latitude[0]], axis=1)


def _metres(sheet: Sheet, role: str) -> Array | None:
    values = _optional(sheet, role, _numbers)
    if values is not None and plain_name(sheet.name(role)).endswith(("ft", "feet")):
        return values * _FOOT
    return values


def _optional(sheet: Sheet, role: str, convert: Callable[[list[str]], Array]) -> Array | None:
    """The times can be used without such a column, so a fault in it is only a warning."""
    if role not in sheet:
        return None
    try:
        if "" in sheet[role]:
            raise InputError(f"{sheet.path}, line {sheet.lines[sheet[role].index('')]}: the {role} is empty")
        return sheet.parse(role, convert)
    except InputError as error:
        _log.warning("%s. That column is not used", error)
        return None


def _numbers(cells: list[str]) -> Array:
    values = np.array(next(iter(readings(cells).values())), float)
    if np.abs(values).max() > 1e12:
        raise CellError(int(np.abs(values).argmax()), "is too large")
    return values
