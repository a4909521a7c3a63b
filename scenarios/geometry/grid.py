"""A 3-D pattern of shots as a grid, whatever the order in which they were fired."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from scenarios.errors import require
from scenarios.geometry.lattice import LEAST_FILL, LEAST_SIDE, find_lattice
from scenarios.geometry.trace_map import occurrences, ranks
from scenarios.survey import Array, Geometry

# `data.grid`: its shape, False for none, or None to look for one.
AskedGrid: TypeAlias = tuple[int, int] | Literal[False] | None

_NEIGHBOURS = np.array([(line, point) for line in (-1, 0, 1) for point in (-1, 0, 1)])
# A number that holds line and point shows a grid only with this many lines: a few vessels are numbered so too.
_LEAST_CODED_LINES = 5


@dataclass(frozen=True, eq=False)
class ShotGrid:
    """Where a file's shots lie in a grid.

    Attributes:
        shape: (lines, shots per line).
        rows: (shots,), each shot's place in the grid, line after line.
        origin: how it was found, in a phrase.
        spacing: metres between stations, where the shots have no positions of their own.
    """

    shape: tuple[int, int]
    rows: Array
    origin: str
    spacing: float | None = None

    @property
    def stations(self) -> int:
        return self.shape[0] * self.shape[1]

    def spaced(self, spacing: float) -> "ShotGrid":
        """For shots that have no positions of their own."""
        return replace(self, spacing=spacing)

    def __str__(self) -> str:
        holes = self.stations - len(self.rows)
        size = f"a grid of {self.shape[0]:,} lines x {self.shape[1]:,} shots"
        if holes:
            return f"{size}, {self.origin}, with {holes:,} stations empty"
        return f"{size}, {self.origin}"

    def lay_out(self, geometry: Geometry) -> Geometry:
        """The shots in the grid's order. A hole lies where the lattice puts it, and is numbered −1."""
        count = self.stations
        empty = ~np.isin(np.arange(count), self.rows)
        order = np.argsort(self.rows)
        nearby = order[np.minimum(np.searchsorted(self.rows[order], np.arange(count)), len(order) - 1)]
        placed = geometry.of_shots(nearby)
        line, point = np.divmod(np.arange(count), self.shape[1])
        stations = np.stack([point, line, np.ones(count)], axis=1)
        if self.spacing:
            source = self.spacing * stations[:, :2]
        else:
            fitted = stations @ np.linalg.lstsq(stations[self.rows], geometry.source_xy)[0]
            source = np.where(empty[:, None], fitted, placed.source_xy)
        moved = (source - placed.source_xy)[:, None] if placed.receiver_xy.ndim == 3 else 0
        live = placed.live
        if empty.any():
            live = (np.ones((count, geometry.receivers), bool) if live is None else live) & ~empty[:, None]
        return replace(
            placed,
            source_xy=source,
            receiver_xy=placed.receiver_xy + moved,
            # Events are continuous over the grid, whichever vessel fires.
            vessel=np.zeros(count, int),
            grid=self.shape,
            live=live,
            shot_ids=np.where(empty, -1, geometry.numbers[nearby]),
            sequence=self.rows,
        )


def find_grid(
    asked: AskedGrid, shot_ids: Array, xy: Array | None, stations: Array | None, doubts: list[str]
) -> ShotGrid | None:
    """From what the user asks for, the source positions `xy`, the line and point numbers, or the shots' own numbers."""
    if asked is False:
        return None
    found, areal = (None, False) if xy is None else find_lattice(xy)
    origin = "from the source positions"
    if found is None and stations is not None:
        found, origin = _from_numbers(*stations.T), "from the line and point numbers"
    if found is None and xy is None and not asked:
        found, origin = from_digits(shot_ids), "from the digits of the shot numbers"
    grid = None
    if found is not None:
        shape, rows, spare = _filled(found)
        grid = ShotGrid(shape, rows, origin)
        if spare:
            doubts.append(
                f"{spare:,} shots repeat another's station, and are put on extra lines, where they separate less well"
            )
    if asked and (grid is None or grid.shape != asked):
        require(
            asked[0] * asked[1] == len(shot_ids),
            f"data.grid={list(asked)} has {asked[0] * asked[1]:,} stations, and there are {len(shot_ids):,} shots; "
            "give [lines,shots per line] for shots that fill it line after line",
        )
        return ShotGrid(asked, np.arange(len(shot_ids)), "as data.grid says")
    if grid is None and areal:
        doubts.append(
            "the shots cover an area but keep to no grid, so they are taken as one sequence, which separates far less "
            "well; line and point numbers in bytes 189 and 193 would give one"
        )
    return grid


def _from_numbers(line: Array, point: Array) -> Array | None:
    steps = np.diff(np.unique(point))
    if not len(steps):
        return None
    stations = np.stack([ranks(line), np.rint((point - point.min()) / np.median(steps))], axis=1)
    sides, taken = np.ptp(stations, axis=0) + 1, ranks(*stations.T).max() + 1
    return stations if sides.min() >= LEAST_SIDE and taken >= max(LEAST_FILL * sides.prod(), 0.8 * len(line)) else None


def from_digits(shot_ids: Array) -> Array | None:
    """Numbers such as 1001 to 1064, then 2001 to 2064."""
    for base in 10 ** np.arange(2, 7):
        line, point = np.divmod(shot_ids, base)
        if len(np.unique(line)) >= _LEAST_CODED_LINES and np.ptp(point) < 0.75 * base:
            return _from_numbers(line, point)
    return None


def _filled(stations: Array) -> tuple[tuple[int, int], Array, int]:
    """The grid's shape, each shot's row, and how many shots found no station of their own."""
    # Lines run the way that one source's shots follow one another, and up to three sources may take turns.
    moves = [np.abs(stations[turn:] - stations[:-turn]).clip(0, 1).mean(axis=0) for turn in (1, 2, 3)]
    if np.min(moves, axis=0).argmax() == 0:
        stations = stations[:, ::-1]
    # The first shot is near the first station.
    stations = stations * np.where(stations[0] > stations.mean(axis=0), -1, 1)
    stations = stations - np.rint(stations).min(axis=0)
    cells = np.rint(stations).astype(int)
    lines, points = (cells.max(axis=0) + 1).tolist()
    rows = cells @ [points, 1]
    nearest_first = np.argsort(np.hypot(*(stations - cells).T), kind="stable")
    taken = np.zeros(lines * points, bool)
    taken[rows] = True
    spare = []
    for shot in nearest_first[occurrences(rows[nearest_first]) > 0]:
        around = (cells[shot] + _NEIGHBOURS).clip(0, [lines - 1, points - 1])
        distance = np.where(taken[around @ [points, 1]], np.inf, np.hypot(*(around - stations[shot]).T))
        if distance.min() < 0.9:
            rows[shot] = around[distance.argmin()] @ [points, 1]
            taken[rows[shot]] = True
        else:
            spare.append(shot)
    if spare:
        # An empty line parts them from the grid.
        spare.sort(key=rows.__getitem__)
        rows[spare] = (lines + 1 + occurrences(cells[spare, 1])) * points + cells[spare, 1]
        lines = int(rows.max()) // points + 1
    return (lines, points), rows, len(spare)
