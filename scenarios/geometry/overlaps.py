"""Whether the pieces of a continuous record begin with the samples that ended the piece before."""

from collections import Counter

import numpy as np

from scenarios.formats.contract import TraceFile
from scenarios.survey import Array

_PROBED_JOINS, _PROBED_SAMPLES = 12, 4_000_000
# An overlap is believed if chance would give it less often than this.
_CHANCE = 0.01


def shared_samples(file: TraceFile, earlier: Array, later: Array) -> int:
    """How many samples each of the traces `later` repeats of the one in `earlier`; 0 unless most of them do."""
    count = min(len(earlier), _PROBED_JOINS, max(_PROBED_SAMPLES // file.samples, 1))
    votes, chances, telling = Counter[int](), dict[int, float](), 0
    for join in np.linspace(0, len(earlier) - 1, count).astype(int):
        first, second = file.read(np.array([earlier[join], later[join]]))
        # Silence matches silence at any overlap.
        if len(first) < 2 or first[-1] == first[-2] == second[0] == second[1]:
            continue
        telling += 1
        if shared := _longest_overlap(first, second):
            near = first[-200:]
            repeats = (np.count_nonzero(near[1:] == near[:-1]) + 0.5) / len(near)
            votes[shared] += 1
            chances[shared] = chances.get(shared, 1.0) * repeats ** min(shared, 8)
    for shared, agreeing in votes.most_common(1):
        if agreeing > 0.7 * telling and chances[shared] < _CHANCE:
            return shared
    return 0


def _longest_overlap(first: Array, second: Array) -> int:
    """The most samples, short of all, that end `first` and begin `second`."""
    sizes = np.arange(len(first) - 1, 0, -1)
    sizes = sizes[(first[-sizes] == second[0]) & (second[sizes - 1] == first[-1])]
    return next((int(size) for size in sizes[:1000] if np.array_equal(first[-size:], second[:size])), 0)
