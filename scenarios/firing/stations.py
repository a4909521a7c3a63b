"""Shots that are named by line and point, and which of the data's shots they are."""

import logging
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenarios.errors import InputError
from scenarios.survey import Array

_NONE = -1
# A position in the trace headers is a station's if it lies within this part of the stations' spacing, or a metre.
_NEAR = 0.25

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Stations:
    """Where the shots of a table's rows were fired.

    Attributes:
        line: (rows,) the line's number, or its name's rank among the names.
        point: (rows,) the point number, which may have a fraction.
        xy: (rows, 2) easting and northing in metres; None if any is absent.
        source: (rows,) which of the file's sources fired.
    """

    line: Array
    point: Array
    xy: Array | None
    source: Array

    def of_rows(self, rows: Array) -> "Stations":
        return Stations(
            self.line[rows], self.point[rows], None if self.xy is None else self.xy[rows], self.source[rows]
        )

    def shot_numbers(self) -> Array:
        """The point numbers. Where they repeat, each line, source and reshoot gets its own leading digits."""
        scale = next(
            (scale for scale in (1, 10) if np.allclose(self.point * scale, np.rint(self.point * scale), 0)), 100
        )
        points = np.rint(self.point * scale).astype(np.int64)
        if len(np.unique(points)) < len(points):
            seen: Counter[tuple[int, int, int]] = Counter()
            repeats = []
            for key in zip(self.line.tolist(), self.source.tolist(), points.tolist(), strict=True):
                repeats.append(seen[key])
                seen[key] += 1
            tracks = np.unique(np.stack([repeats, self.source, self.line], axis=1), axis=0, return_inverse=True)[1]
            points -= min(points.min(), 0)
            points += (tracks.ravel() + 1) * 10 ** len(str(2 * points.max()))
        return points if np.abs(points).max() < 2**31 else np.unique(points, return_inverse=True)[1]


def line_numbers(names: list[str]) -> Array:
    """The names if they are whole numbers, and otherwise their rank, with L9 before L10."""
    names = [name.strip() for name in names]
    if all(re.fullmatch(r"-?\d{1,18}(?:\.0*)?", name) for name in names):
        return np.array([int(name.partition(".")[0]) for name in names])
    padded = [re.sub(r"(?<![\d.])\d+", lambda digits: digits[0].zfill(16), name) for name in names]
    return np.unique(padded, return_inverse=True)[1]


def match_shots(path: Path, stations: Stations, times: Array, lines: Array, ids: Array, source_xy: Array) -> Array:
    """The row of each of the data's shots, or -1. Positions decide, unless point numbers place more of the shots."""
    by_place, by_number = _by_position(stations, times, source_xy), _by_point(stations, times, ids)
    rows = max(by_place, by_number, key=lambda rows: np.count_nonzero(rows != _NONE))
    if (rows == _NONE).any() and np.array_equal(ids, np.arange(len(times))):
        _log.warning("%s: the data's shots have no numbers, so they are taken in this file's order", path)
        return np.argsort(lines)
    if np.mean(rows != _NONE) < 0.5 and np.count_nonzero(rows != _NONE) < len(times):
        repeated = ", which repeat" if len(np.unique(stations.point)) < len(times) else ""
        raise InputError(
            f"{path} cannot be matched with the data: its point numbers ({stations.point.min():.10g} to "
            f"{stations.point.max():.10g}{repeated}) do not single out their shots ({ids.min()} to {ids.max()}), nor "
            "do the source positions agree. Set data.shot_header to the field with the point numbers, such as ep, and "
            "keep only the data's line in the file"
        )
    found = rows[rows != _NONE]
    keys = list(zip(stations.line.tolist(), stations.point.tolist(), stations.source.tolist(), strict=True))
    taken = {keys[row] for row in found}
    if again := [row for row in np.delete(np.arange(len(keys)), found) if keys[row] in taken]:
        _log.warning(
            "%s, line %d: this point was shot again, and the data's record is taken as the other shot",
            path,
            lines[again[0]],
        )
    _log.info("%s: %d shots matched by %s", path.name, len(found), "position" if rows is by_place else "point number")
    return rows


def _by_position(stations: Stations, times: Array, source_xy: Array) -> Array:
    from scipy.spatial import KDTree

    if stations.xy is None or not np.ptp(stations.xy, axis=0).any():
        return np.full(len(source_xy), _NONE)
    places, place_of_row = np.unique(stations.xy, axis=0, return_inverse=True)
    tree = KDTree(places)
    spacing = np.median(tree.query(places, 2)[0][:, 1])
    # A shot with no station near it gets an index beyond the last.
    nearest = tree.query(np.nan_to_num(source_xy), distance_upper_bound=max(_NEAR * spacing, 1.0))[1]
    return _paired(place_of_row.ravel(), times, nearest)


def _by_point(stations: Stations, times: Array, ids: Array) -> Array:
    """Where lines or sources share point numbers, only the one line that has every shot of the data is trusted."""
    listed = np.isin(stations.point, ids)
    lines = [
        line for line in np.unique(stations.line[listed]) if np.isin(ids, stations.point[stations.line == line]).all()
    ]
    if len(lines) == 1:
        listed &= stations.line == lines[0]
    named = np.stack([stations.point, stations.line, stations.source], axis=1)[listed]
    if len(np.unique(named, axis=0)) > len(np.unique(named[:, 0])):
        return np.full(len(ids), _NONE)
    return _paired(np.where(listed, stations.point, np.nan), times, ids)


def _paired(row_keys: Array, times: Array, shot_keys: Array) -> Array:
    """Each shot's row with the same key. Where a point was shot again, its last record is its last firing."""
    waiting = defaultdict(list)
    for row in np.argsort(times, kind="stable").tolist():
        waiting[row_keys[row].item()].append(row)
    return np.array([waiting[key].pop() if waiting[key] else _NONE for key in shot_keys.tolist()[::-1]])[::-1]
