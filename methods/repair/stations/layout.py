"""A recording's shots laid out as lines of evenly spaced stations, and the way back."""

from dataclasses import dataclass, replace

import numpy as np

from methods.repair.stations.lines import find_lines, join_side_by_side
from methods.repair.stations.spacing import fit_spacing
from scenarios import Recording
from scenarios.survey import Array, Geometry

_EMPTY = -1
# In spacings. A stray that is further than this from every station is taken to have a wrong position.
_NEAR = 1.5


@dataclass(frozen=True, eq=False)
class Layout:
    """The stations, line after line. Each array has a row for each.

    Attributes:
        shots: the shot at each station, as its row in the recording; −1 where none was fired.
        line: numbered from 0.
        xy: (stations, 2) in metres.
        moves: by how many spacings its shot lies beyond the station.
        strays: how many shots lay on no line, and were put beside a neighbour.
    """

    shots: Array
    line: Array
    xy: Array
    moves: Array
    strays: int

    @property
    def rows(self) -> Array:
        """`shots`, with the last shot before it at an empty station. A line always begins with a shot."""
        return self.shots[np.maximum.accumulate(np.where(self.shots == _EMPTY, 0, np.arange(len(self.shots))))]

    @property
    def lines(self) -> int:
        return int(self.line[-1]) + 1

    @property
    def holes(self) -> int:
        return int(np.count_nonzero(self.shots == _EMPTY))

    @property
    def scatter(self) -> float:
        """How far the shots lie from their stations: RMS, in spacings."""
        return float(np.sqrt(np.mean(self.moves[self.shots != _EMPTY] ** 2)))

    def __str__(self) -> str:
        parts = ["the shots lie on one line" if self.lines == 1 else f"the shots lie on {self.lines:,} lines"]
        if self.holes:
            parts.append(f"{self.holes:,} of {len(self.shots):,} stations were not shot")
        if self.scatter:
            parts.append(f"shots are {self.scatter:.2f} spacings off their stations (RMS)")
        if self.strays:
            parts.append(f"{self.strays:,} on no line, and put beside a neighbour")
        return "; ".join(parts)

    def lay_out(self, recording: Recording) -> Recording:
        """The same record with a row for each station and a vessel for each line. An empty one is a missing shot."""
        empty, rows, old = self.shots == _EMPTY, self.rows, recording.blending
        geometry = recording.geometry.of_shots(rows)
        geometry = geometry.shot_from(np.where(empty[:, None], self.xy, geometry.source_xy))
        numbers = np.where(empty, _EMPTY, recording.geometry.numbers[rows])
        geometry = replace(geometry, vessel=self.line, shot_ids=numbers)
        blending = old.of_shots(rows).fired_at(np.where(empty, np.nan, old.times[rows]))
        return Recording(recording.blended, blending, geometry)

    def as_given(self, values: Array) -> Array:
        """(stations, ...) values as (shots, ...), in the recording's own order."""
        return values[np.argsort(self.shots)[self.holes :]]


def find_layout(geometry: Geometry, joined: bool = False) -> Layout | None:
    """None where there is nothing to do: for a grid, and where each vessel's shots are evenly spaced already.

    With `joined`, sources that advance side by side and fire in turn share one line; None if there are no such sources.
    """
    if (geometry.grid and min(geometry.grid) > 1) or geometry.evenly_spaced:
        return None
    places, gathers = geometry.source_xy @ [1, 1j], geometry.gathers
    if not np.isfinite(places).all():
        return None
    lines, strays, any_joined = list[_Line](), 0, False
    for shots in gathers:
        found, own_places = find_lines(places[shots]), places[shots]
        if joined:
            apart, (found, own_places) = len(found), join_side_by_side(found, own_places)
            any_joined |= len(found) < apart
        own = [_Line.through(own_places[line], shots[line]) for line in found]
        if not own:
            lines.append(_Line(shots, places[shots], np.zeros(len(shots)), 0.0))
            continue
        for stray in np.setdiff1d(shots, np.concatenate([line.shots for line in own])):
            _place_stray(own, stray, places[stray])
            strays += 1
        lines += own
    moves = np.concatenate([line.moves for line in lines])
    as_they_came = len(lines) == len(gathers) and all(map(np.array_equal, (line.shots for line in lines), gathers))
    needed = any_joined if joined else moves.any() or not as_they_came
    if not needed:
        return None
    return Layout(
        np.concatenate([line.shots for line in lines]),
        np.repeat(np.arange(len(lines)), [len(line.shots) for line in lines]),
        np.concatenate([np.stack([line.places.real, line.places.imag], axis=1) for line in lines]),
        moves,
        strays,
    )


@dataclass
class _Line:
    """One line's part of a Layout, while it is being made. `places` are x + iy and, like `spacing`, in metres."""

    shots: Array
    places: Array
    moves: Array
    spacing: float

    @classmethod
    def through(cls, places: Array, shots: Array) -> "_Line":
        stations, moves, strides = fit_spacing(places)
        every = np.arange(stations[-1] + 1)
        at_stations = np.interp(every, stations, places - moves * strides)
        line = cls(np.full(len(every), _EMPTY), at_stations, np.zeros(len(every)), float(np.abs(strides).mean()))
        line.shots[stations], line.moves[stations] = shots, moves
        return line

    def put(self, station: int, shot: int, place: complex) -> None:
        """At `station` if that is empty, and otherwise at a new one before it."""
        if station < len(self.shots) and self.shots[station] == _EMPTY:
            self.shots[station] = shot
        else:
            self.shots = np.insert(self.shots, station, shot)
            self.places = np.insert(self.places, station, place)
            self.moves = np.insert(self.moves, station, 0)


def _place_stray(lines: list[_Line], shot: int, place: complex) -> None:
    """At the nearest station. One that is far from all of them follows the shot that is nearest in number."""

    def metres_apart(line: _Line) -> float:
        """From its stations, and from the next one beyond each end."""
        return np.abs(np.pad(line.places, 1, mode="reflect", reflect_type="odd") - place).min()

    line = min(lines, key=metres_apart)
    station = int(np.abs(line.places - place).argmin())
    if metres_apart(line) <= _NEAR * line.spacing:
        heading = np.gradient(line.places)[station]
        is_beyond = ((place - line.places[station]) * heading.conjugate()).real > 0
        line.put(station + int(is_beyond and line.shots[station] != _EMPTY), shot, place)
        return

    def rows_apart(line: _Line) -> Array:
        return np.where(line.shots == _EMPTY, np.inf, np.abs(line.shots - shot))

    line = min(lines, key=lambda line: rows_apart(line).min())
    station = int(rows_apart(line).argmin())
    line.put(station + int(line.shots[station] < shot), shot, line.places[station])
