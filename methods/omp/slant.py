"""The slant stack of the residue, which starts each event (section III-B, stage 1)."""

import math

import numpy as np
from numba import uint64

from methods.omp.kernels import kernel
from methods.omp.layout import TRACE
from scenarios.survey import Array

# Intercept times in a block. It is fixed so that a block's sums stay in vector registers.
BLOCK = 32
# Events between two passes over every block.
_REFRESH = 48


class SlantStack:
    """The peak of (Σₙ r(Tₙ + τ + p uₙ))² / N over runs, times τ and slopes p.

    Only each block's peak is kept. An event lowers the peaks that it touches and barely moves the others, so just
    the leading block is stacked again, until one keeps its lead.

    Args:
        runs: the traces of each run.
        steepest: (runs,) the largest slope, in samples a half length.
        step: between slopes.
        trust: (runs, blocks) factors on the peaks, by default 1.
    """

    def __init__(
        self, runs: list[Array], steepest: Array, step: float, samples: int, trust: Array | None = None
    ) -> None:
        self._traces = np.concatenate([np.empty(0, TRACE), *runs])
        self._bounds = np.cumsum([0, *map(len, runs)])
        self._slopes = np.ceil(steepest / step).astype(np.int64)
        self._step = step
        self._peaks = np.empty((len(runs), -(-samples // BLOCK)))
        self._trust = np.ones(self._peaks.shape) if trust is None else trust
        self._calls = 0

    def strongest(self, residue: Array) -> tuple[int, int, float, float]:
        """The run, time, slope and energy of the peak."""
        if self._calls % _REFRESH == 0:
            self._peaks.fill(1e30)
        self._calls += 1
        return _strongest(residue, self._traces, self._bounds, self._slopes, self._step, self._peaks, self._trust)

    def distrust(self, run: int, time: int) -> None:
        """Halve a block's standing, or a peak that no event explains would be picked for ever."""
        self._trust[run, time // BLOCK] /= 2


@kernel
def _strongest(
    residue: Array, traces: Array, bounds: Array, slopes: Array, step: float, peaks: Array, trust: Array
) -> tuple[int, int, float, float]:
    best, found = -1.0, (0, 0, 0.0, 0.0)
    while True:
        run = block = 0
        for i in range(peaks.shape[0]):
            for j in range(peaks.shape[1]):
                if peaks[i, j] > peaks[run, block]:
                    run, block = i, j
        if peaks[run, block] <= best:
            return found
        time, slope, energy = stack_block(
            residue, traces[bounds[run] : bounds[run + 1]], block * BLOCK, slopes[run], step
        )
        peaks[run, block] = energy * trust[run, block]
        if peaks[run, block] > best:
            best, found = peaks[run, block], (run, time, slope, energy)


@kernel
def stack_block(residue: Array, traces: Array, begin: int, slopes: int, step: float) -> tuple[int, float, float]:
    """Time, slope and energy of the peak over BLOCK times from `begin`, and `slopes` steps either side of flat."""
    reach = int(slopes * step) + 2
    gather = np.zeros((len(traces), BLOCK + 2 * reach), np.float32)
    zero = np.empty(len(traces))
    for n in range(len(traces)):
        trace = traces[n]
        needed = int(slopes * step * abs(trace.offset)) + 2
        start = math.floor(trace.fired) + begin - reach
        zero[n] = trace.fired + begin - start + 0.5
        first = max(start + reach - needed, trace.first)
        for i in range(min(start + reach + BLOCK + needed, trace.last) - first):
            gather[n, uint64(first - start + i)] = residue[uint64(first + i)]
    stack, peak, peak_slope = np.empty(BLOCK, np.float32), np.zeros(BLOCK, np.float32), np.zeros(BLOCK, np.float32)
    for index in range(-slopes, slopes + 1):
        slope = index * step
        for i in range(BLOCK):
            stack[i] = 0
        for n in range(len(traces)):
            shift = int(zero[n] + slope * traces[n].offset)
            for i in range(BLOCK):
                stack[i] += gather[n, uint64(shift + i)]
        for i in range(BLOCK):
            peak_slope[i] = np.float32(slope) if abs(stack[i]) > peak[i] else peak_slope[i]
            peak[i] = max(abs(stack[i]), peak[i])
    time = 0
    for i in range(BLOCK):
        if peak[i] > peak[time]:
            time = i
    return begin + time, float(peak_slope[time]), float(peak[time]) ** 2 / len(traces)
