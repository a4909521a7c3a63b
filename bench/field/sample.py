"""The few receivers from which a whole file is judged. Only they are held in memory."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scenarios import Blending, Recording
from scenarios.field import Records

# Eight neighbours are the fewest that a method windows together.
_SPREAD, _NEIGHBOURS = 4, 8
_MOST_SAMPLES = 1_500_000


def spread_receivers(records: Records) -> list[int]:
    """A live receiver from each of a few equal stretches of the spread; the one nearest the middle comes first."""
    total, chosen = records.shape[1], []
    for stretch in np.array_split(np.arange(total), _affordable(records, _SPREAD)):
        candidates = np.roll(stretch, -(len(stretch) // 2)).tolist()
        chosen += [next((one for one in candidates if records.uncropped(slice(one, one + 1)).blended.any()), -1)]
    return sorted((one for one in chosen if one >= 0), key=lambda one: abs(one - total / 2))


def neighbours_of(records: Records, receiver: int) -> Recording:
    count = _affordable(records, _NEIGHBOURS)
    first = min(max(receiver - count // 2, 0), records.shape[1] - count)
    return records.block(slice(first, first + count))[0]


def sampled(records: Records, receivers: Sequence[int]) -> Recording:
    return _side_by_side([records.block(slice(one, one + 1))[0] for one in receivers])


def sampled_with_margins(records: Records, receivers: Sequence[int], seconds: float) -> Recording:
    """With up to `seconds` of what was recorded before the first shot, and after the last one's end."""
    return _side_by_side([_cropped(records.uncropped(slice(one, one + 1)), seconds) for one in receivers])


def _affordable(records: Records, wanted: int) -> int:
    return max(min(wanted, records.shape[1], _MOST_SAMPLES // records.receiver_samples), 1)


def _cropped(recording: Recording, seconds: float) -> Recording:
    old, margin = recording.blending, math.ceil(seconds / recording.dt)
    first = int(np.clip(old.start[old.fired].min() - margin, 0, old.length - 1))
    end = int(np.clip(old.start[old.fired].max() + old.samples + margin, first + 1, old.length))
    recorded = None if old.recorded is None else old.recorded[:, first:end].copy()
    blending = Blending(old.times - first * old.dt, old.dt, old.samples, old.live, end - first, recorded)
    return Recording(recording.blended[:, first:end].copy(), blending, recording.geometry)


def _side_by_side(parts: Sequence[Recording]) -> Recording:
    """Live receivers, each a Recording of its own, as one."""
    blended, old = np.concatenate([part.blended for part in parts]), parts[0].blending
    recorded = np.ones(blended.shape, bool)
    for row, part in zip(recorded, parts, strict=True):
        if part.blending.recorded is not None:
            row[:] = part.blending.recorded[0]
    blending = Blending(old.times, old.dt, old.samples, None, old.length, None if recorded.all() else recorded)
    xy = np.concatenate([part.geometry.receiver_xy for part in parts], axis=-2)
    return Recording(blended, blending, replace(parts[0].geometry, receiver_xy=xy, live=None, group=None))
