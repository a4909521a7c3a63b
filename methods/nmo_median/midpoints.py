"""The sort into common-midpoint gathers."""

from dataclasses import dataclass

import numpy as np

from methods.contract import NotApplicable
from methods.shared.stations import lattice_phase, line_positions, live_traces, station_spacings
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
    source_x, receiver_x = line_positions(geometry)
    if geometry.receivers < _LEAST_FOLD:
        raise NotApplicable(f"midpoint gathers need a line of at least {_LEAST_FOLD} receivers")
    width = width or _finer_spacing(geometry) / 2
    live = live_traces(geometry)
    lines = []
    for members in geometry.gathers:
        shot, receiver = np.nonzero(live[members])
        if not len(shot):
            continue
        shot = members[shot]
        offset = receiver_x[shot, receiver] - source_x[shot]
        position = (source_x[shot] + offset / 2) / width
        # The bins are centred on the midpoints, wherever those cluster.
        bins = np.rint(position - lattice_phase(position))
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


def _finer_spacing(geometry: Geometry) -> float:
    """The receivers' spacing, unless the shots' is clearly finer: shot positions are the less regular."""
    shots, receivers = station_spacings(geometry)
    return shots if shots < 0.75 * receivers else receivers
