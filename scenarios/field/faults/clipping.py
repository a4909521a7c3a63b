"""Samples at which the recorder saturated."""

import numpy as np

from scenarios.field.faults.runs import runs_of
from scenarios.survey import Array

_FEWEST_PEAKS = 3
# More samples must lie at the limit than in this share of it just inside. Unclipped samples thin out towards a peak.
_BAND = 0.03


def clipped(trace: Array, known: Array) -> Array:
    """Where `trace` is cut off flat at its highest or its lowest known value."""
    found = np.zeros(len(trace), bool)
    values = trace if known.all() else trace[known]
    if not len(values):
        return found
    low, high = float(values.min()), float(values.max())
    for limit in (low, high):
        at_limit = (trace == limit) & known
        if np.count_nonzero(at_limit) >= _FEWEST_PEAKS and _is_a_ceiling(values, at_limit, limit, low == -high):
            found |= at_limit
    return found


def _is_a_ceiling(values: Array, at_limit: Array, limit: float, symmetric: bool) -> bool:
    starts, stops = runs_of(at_limit)
    # The like peaks of a modelled record are all one sample wide, or all two.
    has_plateaus = np.ptp(stops - starts) > 0 or (stops - starts).max() > 2
    if len(starts) < _FEWEST_PEAKS or not (has_plateaus or symmetric):
        return False
    inside = np.abs(values[values != limit].astype(np.float64) - limit)
    height = abs(limit - float(np.median(values)))
    # A few coarse levels are not a waveform with its top cut off.
    if len(np.unique(inside[inside < height])) < 16:
        return False
    return bool(np.count_nonzero(at_limit) > 2 * np.count_nonzero(inside <= max(_BAND * height, inside.min())))
