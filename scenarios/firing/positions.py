"""Source positions from a firing table, for data that have none of their own."""

import numpy as np

from scenarios.firing.stations import Stations
from scenarios.firing.table import FiringTable
from scenarios.survey import Array, Geometry

# In spacings. Lines that are known only by their numbers are put too far apart to be taken for one.
_BETWEEN_LINES = 100
_MOST_IN_TURN = 6
# A source that keeps to one step of the point numbers this often takes its turn at a steady rate.
_STEADY = 0.8


def with_positions(geometry: Geometry, table: FiringTable, shot_ids: Array) -> Geometry:
    """The geometry with the table's positions, if they say more than its own do. Otherwise the same object.

    Args:
        shot_ids: (shots,), what the table calls each shot.
    """
    if table.stations is None or geometry.shots < 3 or not geometry.evenly_spaced:
        return geometry
    spacing = float(np.hypot(*(geometry.source_xy[1] - geometry.source_xy[0]))) or 1.0
    listed = spacing * _by_number(table.stations) if table.stations.xy is None else table.stations.xy
    placed = geometry.shot_from(_interpolated(table.shots, listed, shot_ids))
    return geometry if placed.evenly_spaced else placed


def _by_number(stations: Stations) -> Array:
    """(rows, 2) in spacings: the points along x, and a line for each line number and source."""
    track = np.unique(np.stack([stations.line, stations.source], axis=1), axis=0, return_inverse=True)[1].ravel()
    counted_together = len(np.unique(stations.point)) == len(track)
    along = np.zeros(len(track))
    for number in range(track.max() + 1):
        points, place = np.unique(stations.point[track == number], return_inverse=True)
        steps = np.diff(points)
        others = (track != number) & (stations.point > points[0]) & (stations.point < points[-1])
        # Where sources share one count at no steady rate, the numbers that one of them skips are the others' shots.
        if not len(steps) or (counted_together and others.any() and np.mean(steps == steps.min()) < _STEADY):
            along[track == number] = place
        else:
            along[track == number] = (points[place] - points[0]) / np.quantile(steps, 0.3, method="lower")
    return np.stack([along, _BETWEEN_LINES * track], axis=1)


def _interpolated(listed: Array, xy: Array, shot_ids: Array) -> Array:
    """(shots, 2). A shot that is not listed lies between those of its own turn, where sources take turns."""
    step = int(np.gcd.reduce(np.diff(listed))) or 1

    def in_turns(turns: int, known: Array, wanted: Array) -> Array:
        found = np.zeros((len(wanted), 2))
        for turn in range(turns):
            own, asked = known & (listed // step % turns == turn), wanted // step % turns == turn
            own = own if own.any() else known
            found[asked] = np.stack([np.interp(wanted[asked], listed[own], values) for values in xy[own].T], axis=1)
        return found

    everything = np.ones(len(listed), bool)
    # The number of turns is the one by which a seventh of the listed shots are best predicted from the rest.
    tried = np.arange(len(listed)) % 7 == 3
    if np.isin(shot_ids, listed).all() or not tried.any():
        return in_turns(1, everything, shot_ids)
    errors = np.array(
        [
            np.median(np.hypot(*(in_turns(turns, ~tried, listed[tried]) - xy[tried]).T))
            for turns in range(1, _MOST_IN_TURN + 1)
        ]
    )
    return in_turns(1 + int(np.argmax(errors <= 2 * errors.min() + 1e-3)), everything, shot_ids)
