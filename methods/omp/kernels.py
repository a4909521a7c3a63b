"""What every stage is built from: tabulated waveforms at any shift, and small least-squares solves.

A waveform f is a float32 table, (PHASES + 1, odd width), with table[phase, j] = f(j − width // 2 + phase / PHASES)
and time in samples. At any shift, f is then a blend of two contiguous rows and its derivative is their difference.
Loops index with unsigned integers, which spares numba the test for negative ones and lets it vectorise.
"""

import math

import numba
import numpy as np
from numba import uint64

from scenarios.survey import Array

PHASES = 8

kernel = numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")


def table_times(reach: int) -> Array:
    """The time, in samples, of each entry of a table that reaches this far either side of zero."""
    return np.arange(-reach, reach + 1) + np.arange(PHASES + 1)[:, None] / PHASES


@kernel
def locate(position: float, width: int) -> tuple[int, int, float]:
    """For a table centred on `position`: the sample under its first column, its row, and the next row's share."""
    sample = math.ceil(position)
    phase = (sample - position) * PHASES
    row = min(int(phase), PHASES - 1)
    return sample - width // 2, row, phase - row


@kernel
def add_waveform(table: Array, position: float, gain: float, shift_gain: float, out: Array) -> None:
    """out[i] += (gain + shift_gain ∂/∂position) f(i − position)."""
    start, row, share = locate(position, table.shape[1])
    this, following = (
        np.float32(gain * (1 - share) + shift_gain * PHASES),
        np.float32(gain * share - shift_gain * PHASES),
    )
    first = max(start, 0)
    for i in range(min(start + table.shape[1], len(out)) - first):
        j = uint64(first - start + i)
        out[uint64(first + i)] += this * table[row, j] + following * table[row + 1, j]


@kernel
def correlate(table: Array, position: float, signal: Array, first: int, last: int) -> tuple[float, float, float, float]:
    """⟨signal, g⟩, ⟨signal, g′⟩, ‖g‖² and ‖g′‖² over samples first:last; g = f(· − position), g′ = ∂g/∂position."""
    start, row, share = locate(position, table.shape[1])
    first, weight = max(start, first), np.float32(share)
    match = pull = energy = stiffness = np.float32(0)
    for i in range(min(start + table.shape[1], last) - first):
        j = uint64(first - start + i)
        change = table[row, j] - table[row + 1, j]
        value = table[row, j] - weight * change
        sample = signal[uint64(first + i)]
        match += sample * value
        pull += sample * change
        energy += value * value
        stiffness += change * change
    return float(match), float(pull) * PHASES, float(energy), float(stiffness) * PHASES**2


@kernel
def solve(matrix: Array, vector: Array) -> None:
    """Overwrite `vector` with the solution of a small positive system. An unknown with no pivot is set to zero."""
    size = len(vector)
    for i in range(size):
        matrix[i, i] = 1 / matrix[i, i] if matrix[i, i] > 1e-30 else 0.0
        for j in range(i + 1, size):
            factor = matrix[i, j] * matrix[i, i]
            vector[j] -= factor * vector[i]
            for k in range(j, size):
                matrix[j, k] -= factor * matrix[i, k]
    for i in range(size - 1, -1, -1):
        for j in range(i + 1, size):
            vector[i] -= matrix[i, j] * vector[j]
        vector[i] *= matrix[i, i]
