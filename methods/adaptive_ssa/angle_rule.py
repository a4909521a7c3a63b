"""The SSA filter with a rank for each Hankel matrix, chosen from its singular values. The rule is this project's.

With σ₁ ≥ … ≥ σₙ, the angle φₖ = arctan(σₖ / rms(σₖ₊₁ … σₙ)) is 45° where the values are level, as interference leaves
them, and nears 90° where an event stands above the rest. The first is always kept, and each next one while its angle
is steep enough. The rms follows from the matrix's energy, so the small singular values are never needed.
"""

import numba
import numpy as np

from methods.shared.hankel import average_antidiagonals, hankel, hankel_shape
from methods.shared.lanes import LANES, blocks, constant, dot, exchange, load, over_root, store
from methods.shared.subspace import gram_schmidt
from scenarios.survey import Array

# Of a series' unit energy: what is added to the tracked vectors to revive dead ones, and what counts as silence.
_NUDGE, _SILENCE = 1e-6, 1e-30


class AngleReducer:
    """Reduces one batch of series, again and again. A rank may fall at any call, and rise by one when allowed.

    Attributes:
        ranks: of the last call, for each window and frequency in turn.
    """

    def __init__(self, exact: bool, seed: int, max_rank: int | None = None) -> None:
        self._exact, self._seed, self._max_rank = exact, seed, max_rank
        self.ranks = np.ones(0, np.int64)

    def series(self, series: Array, degrees: float, may_rise: bool) -> Array:
        """Filter along the traces of (windows, traces, frequencies), complex64. May overwrite its input."""
        windows, traces, frequencies = series.shape
        _, columns = hankel_shape(traces)
        first_call = not len(self.ranks)
        if first_call:
            self.ranks = np.ones(windows * frequencies, np.int64)
            self._memory = np.zeros((blocks(series), 0, 2 * LANES), np.float32)
            self._nudge = np.random.default_rng(self._seed).normal(0, _NUDGE, (columns**2, 2, 1)).astype(np.float32)
            self._nudge = self._nudge.repeat(LANES, axis=2).reshape(columns**2, -1)
        # The rule needs at least one singular value left over to compare with.
        most = max(min(self._max_rank or columns // 2, columns - 1), 1)
        tangent = np.tan(np.radians(degrees))
        if self._exact:
            return _filter_exactly(series, self.ranks, tangent, may_rise, most)
        missing = min(int(self.ranks.max()) + 1, most) * columns - self._memory.shape[1]
        if missing > 0:
            self._memory = np.pad(self._memory, ((0, 0), (0, missing), (0, 0)))
        series = np.ascontiguousarray(series)
        _track_and_filter(
            series, self._memory, self._nudge, self.ranks, tangent, may_rise, most, 3 if first_call else 1
        )
        return series


@numba.njit(cache=True, nogil=True)
def chosen_rank(squares: Array, energy: float, columns: int, tangent: float) -> int:
    """The rule, on a matrix of `energy` whose largest squared singular values are `squares`."""
    rest = energy - squares[0]
    for k in range(1, len(squares)):
        rest -= squares[k]
        if squares[k] * (columns - k - 1) <= tangent**2 * rest:
            return k
    return len(squares)


def _filter_exactly(series: Array, ranks: Array, tangent: float, may_rise: bool, most: int) -> Array:
    for window, own in zip(series, ranks.reshape(len(series), -1), strict=True):
        left, values, right = np.linalg.svd(hankel(window.T), full_matrices=False)
        for frequency, squares in enumerate(values**2):
            tried = min(own[frequency] + may_rise, most)
            own[frequency] = chosen_rank(squares[:tried], float(squares.sum()), len(squares), tangent)
        values *= np.arange(values.shape[1]) < own[:, None]
        window[:] = average_antidiagonals(left * values[:, None] @ right).T
    return series


@numba.njit(cache=True, nogil=True)
def _track_and_filter(
    series: Array, memory: Array, nudge: Array, ranks: Array, tangent: float, may_rise: bool, most: int, sweeps: int
) -> None:
    """`_filter_exactly` by warm subspace iteration, on LANES neighbouring frequencies at a time (see subspace.py).

    A block tracks one vector more than its highest rank, so the work follows the ranks. As the sweeps converge, the
    rows of W = Uᴴ H become σₖ vₖᴴ, and their norms the singular values.
    """
    traces = series.shape[1]
    rows = traces // 2 + 1
    columns = traces - rows + 1
    x = np.zeros((traces, 2 * LANES), np.float32)
    left = np.zeros((most * rows, 2 * LANES), np.float32)
    # Squared singular values, then the matrix's energy; and 1 or 0 for each vector that is kept or dropped.
    squares, kept = np.zeros((most + 1, 2 * LANES), np.float32), np.zeros((most, 2 * LANES), np.float32)

    for block in range(blocks(series)):
        own, right = ranks[block * LANES : (block + 1) * LANES], memory[block]
        count = min(own.max() + 1, most)
        exchange(series, block, x, np.bool_(False))
        power = dot(x, 0, x, 0, traces) + constant(_SILENCE)
        gain, energy = over_root(constant(1), power), constant(0)
        for n in range(traces):
            store(x, n, load(x, n) * gain)
            energy = energy + dot(x, n, x, n, 1) * constant(min(n + 1, columns, traces - n))
        store(squares, most, energy)
        for i in range(count * columns):
            store(right, i, load(right, i) + load(nudge, i))

        for _ in range(sweeps):
            for entry in range(count * rows):
                store(left, entry, dot(right, entry // rows * columns, x, entry % rows, columns))
            gram_schmidt(left, count, rows)
            for k in range(count):
                for j in range(columns):
                    store(right, k * columns + j, dot(left, k * rows, x, j, rows))
                store(squares, k, dot(right, k * columns, right, k * columns, columns))

        for lane in range(len(own)):
            tried = min(own[lane] + may_rise, most)
            own[lane] = chosen_rank(squares[:tried, lane], squares[most, lane], columns, tangent)
            for k in range(count):
                kept[k, lane] = k < own[lane]

        highest = own.max()
        for n in range(traces):
            first, last = max(0, n - columns + 1), min(rows, n + 1)
            total = constant(0)
            for k in range(highest):
                part = constant(0)
                for i in range(first, last):
                    part = part + load(left, k * rows + i) * load(right, k * columns + n - i)
                total = total + part * load(kept, k)
            store(x, n, total * (power * gain) * constant(1 / (last - first)))
        exchange(series, block, x, np.bool_(True))
