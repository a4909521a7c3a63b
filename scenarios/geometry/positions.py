"""Where the sources and receivers of a file with trace headers were."""

import numpy as np

from scenarios.formats.contract import ABSENT
from scenarios.formats.segy.trace_header import Field
from scenarios.geometry.seismic_traces import SeismicTraces, blank
from scenarios.geometry.trace_map import assumed_spacing, regular_line
from scenarios.survey import Array


def positions(traces: SeismicTraces, member: Array, spacing: float, continuous: bool) -> tuple[Array, Array, str]:
    """Source (shots, 2) and receiver positions, and where they came from. Absent traces get likely ones.

    Args:
        member: (shots, receivers), which of `traces` each is, or ABSENT.
    """
    shots, receivers = member.shape
    known = (member != ABSENT) & traces.alive[member]
    offset = np.outer(traces.field(Field.OFFSET) * traces.file.metres_a_unit, [1.0, 0.0])[member]
    source, group = _mean(traces.source[member], known & ~blank(traces.source)[member], axis=1), traces.group[member]
    origin = "positions from the coordinates"
    if continuous and group[known].any():
        return source, _mean(group, known, axis=0), origin
    if not traces.varies(traces.source) and not traces.varies(traces.group):
        if receivers == 1 and np.ptp(offset[known], axis=0).any():
            return -_mean(offset, known, axis=1), np.zeros((1, 2)), "positions from the offsets"
        source, group, origin = regular_line(shots, spacing), 0 * group, assumed_spacing(spacing)
    elif not traces.varies(traces.source) and receivers == 1:
        return _mean(group, known, axis=1), source[:1], "source and receiver positions exchanged, by reciprocity"
    elif not traces.varies(traces.source):
        source, origin = regular_line(shots, spacing), assumed_spacing(spacing)
    if not group[known].any():
        if not offset[known].any() or (receivers == 1 and origin.startswith("positions")):
            return source, regular_line(receivers, spacing), origin
        group = source[:, None] + offset
    fixed = _mean(group, known, axis=0)
    if np.abs(group - fixed)[known].max() < 1e-3:
        return source, fixed, origin
    towed = source[:, None] + _mean(group - source[:, None], known, axis=0)
    likely = min(towed, np.broadcast_to(fixed, group.shape), key=lambda guess: np.abs(guess - group)[known].sum())
    return source, np.where(known[..., None], group, likely), origin


def _mean(xy: Array, known: Array, axis: int) -> Array:
    """The mean of the known (shots, receivers, 2) positions along `axis`, interpolated where there are none."""
    counts = known.sum(axis=axis)
    have = np.flatnonzero(counts)
    means = (xy * known[..., None]).sum(axis=axis)[have] / counts[have, None]
    return np.stack([np.interp(np.arange(len(counts)), have, values) for values in means.T], axis=1)
