"""Which receivers may share a window and a scale."""

import numpy as np

from scenarios.geometry.trace_map import occurrences, ranks
from scenarios.survey import Array

MOST_COMPONENTS = 7
# A step between receivers ends a cable if it is this many usual steps long, and turns aside or back.
_LONG_STEP, _STRAIGHT_ON = 2.5, 0.9
# Within a group, amplitudes differ by at most the first factor between neighbours, and the second in all.
_STEEPEST, _WIDEST = 3.0, 10.0


def by_layout(xy: Array, labels: Array | None) -> Array:
    """(receivers,) groups: `labels`, with the sensors of one station parted, and the cables or receiver lines.

    Args:
        xy: (receivers, 2) at one shot.
    """
    group, place = np.zeros(len(xy), int) if labels is None else ranks(labels), xy @ [1, 1j]
    station = ranks(group, place)
    sensors = np.bincount(station)
    if sensors.max() <= MOST_COMPONENTS and np.mean(sensors[station] > 1) > 0.9:
        group = ranks(group, occurrences(station))
    cable = np.zeros(len(xy), int)
    for members in _members(group):
        steps = np.diff(place[members])
        if len(steps) > 2 and (usual := np.median(np.abs(steps))):
            before = np.r_[steps[1], steps[:-1]]
            straight = (steps * before.conj()).real > _STRAIGHT_ON * np.abs(steps * before)
            cable[members[1:]] = np.cumsum((np.abs(steps) > _LONG_STEP * usual) & ~straight)
    return ranks(group, cable)


def by_amplitude(amplitude: Array, labels: Array | None) -> Array | None:
    """(receivers,) groups: `labels`, parted where amplitudes are very different; None if that leaves one group."""
    group = np.zeros(len(amplitude), int) if labels is None else ranks(labels)
    heard = amplitude > 0
    level = np.log(amplitude, out=np.zeros(len(amplitude)), where=heard)
    parted, count = np.zeros_like(group), 0
    for members in _members(group):
        own = members[heard[members]]
        for part in _alike(own, level) if len(own) else [members]:
            parted[part], count = count, count + 1
        if len(own):
            # A silent receiver keeps its place beside the next that is heard.
            parted[members] = parted[own[np.minimum(np.searchsorted(own, members), len(own) - 1)]]
    return parted if count > 1 else None


def _alike(members: Array, level: Array) -> list[Array]:
    """Kinds of sensor leave a gap among the levels, and may alternate. A gradual change is cut into stretches."""
    if np.ptp(level[members]) <= np.log(_WIDEST) and (np.abs(np.diff(level[members])) <= np.log(_STEEPEST)).all():
        return [members]
    ordered = np.sort(level[members])
    gap = np.diff(ordered).argmax()
    first = np.arange(len(members)) < len(members) // 2
    if ordered[gap + 1] - ordered[gap] > np.log(_STEEPEST):
        first = level[members] <= ordered[gap]
    return _alike(members[first], level) + _alike(members[~first], level)


def _members(group: Array) -> list[Array]:
    return np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
