"""The sort into common-midpoint gathers."""

from dataclasses import dataclass

import numpy as np

from methods.contract import NotApplicable
from scenarios.survey import Array, Geometry

# A median needs this many traces to outvote one.
_LEAST_FOLD = 3


@dataclass(frozen=True, eq=False)
class MidpointGather:
    """The shot, receiver and offset in metres of each trace, in order of signed offset."""

    shots: Array
    receivers: Array
    offsets: Array


def sort_by_midpoint(geometry: Geometry, width: float | None = None) -> list[list[MidpointGather]]:
    """Each vessel's live traces, in bins of `width` metres along the line; None for half the station spacing."""
    if geometry.grid is not None and min(geometry.grid) > 1:
        raise NotApplicable("needs a 2-D line, not a grid of shots")
    if geometry.receivers < _LEAST_FOLD:
        raise NotApplicable(f"midpoint gathers need a line of at least {_LEAST_FOLD} receivers")
    source_x, receiver_x = geometry.along_line()
    width = width or _station_spacing(source_x, receiver_x, geometry.gathers) / 2
    live = np.ones(receiver_x.shape, bool) if geometry.live is None else geometry.live
    lines = []
    for members in geometry.gathers:
        shot, receiver = np.nonzero(live[members])
        if not len(shot):
            continue
        shot = members[shot]
        offset = receiver_x[shot, receiver] - source_x[shot]
        position = (source_x[shot] + offset / 2) / width
        # The bins are centred on the midpoints, wherever those cluster.
        bins = np.rint(position - np.angle(np.exp(2j * np.pi * position).sum()) / (2 * np.pi))
        order = np.lexsort((offset, bins))
        parts = np.split(order, np.flatnonzero(np.diff(bins[order])) + 1)
        lines.append([MidpointGather(shot[part], receiver[part], offset[part]) for part in parts])
    folds = np.array([len(gather.shots) for line in lines for gather in line])
    if folds[folds >= _LEAST_FOLD].sum() <= folds.sum() / 2:
        raise NotApplicable(
            f"most traces lie in {width:g} m midpoint bins of fewer than {_LEAST_FOLD}; "
            "use more receivers, or a wider method.midpoint_bin"
        )
    return lines


def _station_spacing(source_x: Array, receiver_x: Array, vessels: list[Array]) -> float:
    """The receivers' spacing, unless the shots' is clearly finer: shot positions are the less regular."""
    spacings = []
    for lines in (receiver_x, [source_x[shots] for shots in vessels]):
        steps = np.concatenate([np.diff(np.unique(line)) for line in lines])
        if not len(steps):
            raise NotApplicable("needs the positions of sources and receivers along the line")
        spacings.append(float(np.median(steps)))
    receivers, shots = spacings
    return shots if shots < 0.75 * receivers else receivers
