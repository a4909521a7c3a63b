"""The outer OMP's orthogonal projection, updated one atom at a time."""

import math
from typing import NamedTuple

import numpy as np
from numba import uint64

from methods.omp.curve import amplitude, arrival
from methods.omp.kernels import add_waveform, kernel, locate
from scenarios.survey import Array

# The residue is only searched, so an old atom is redrawn in it only once its coefficient has drifted by this fraction
# of the newest. Coefficients and energies come from the data, and are exact.
_DRIFT = 0.02


class Atoms(NamedTuple):
    """Unit-norm atoms on the 1-D record, each as one short piece a trace.

    Attributes:
        pieces: (atoms, traces, width) in float32.
        starts: (atoms, traces), the sample where each piece begins.
        counts: (atoms,) pieces in use.
    """

    pieces: Array
    starts: Array
    counts: Array


class Projection:
    """The projection of `data` on the atoms so far, through a Cholesky factor of their Gram matrix G.

    Args:
        data: (samples,) in float32, with `width` zeros or more at each end.
        recorded: (samples,) 1 where the record is known, else 0.
        capacity, traces, width: the most atoms, the most traces in one, and the samples of a wavelet.

    Attributes:
        residue: the data less the projection.
        energy: of the residue.
        norms: (capacity,) of the atoms before normalisation.
    """

    def __init__(self, data: Array, recorded: Array, capacity: int, traces: int, width: int) -> None:
        self.residue, self.count = data.copy(), 0
        self.energy = float(np.sum(np.square(data, dtype=np.float64)))
        self.norms = np.zeros(capacity)
        self._data, self._recorded = data, recorded
        self._atoms = Atoms(
            np.zeros((capacity, traces, width), np.float32),
            np.zeros((capacity, traces), np.int64),
            np.zeros(capacity, np.int64),
        )
        self._factor = np.empty(capacity * (capacity + 1) // 2)
        # The data in the orthonormal basis; in the atoms; as drawn in the residue; and the row sums of |G|.
        self._state = np.zeros((4, capacity))
        self._inverse_trace = 0.0
        self._canvas, self._near = np.zeros_like(data), np.zeros(len(data), bool)

    @property
    def coefficients(self) -> Array:
        """(count,) of the unit-norm atoms."""
        return self._state[1, : self.count]

    def add(self, traces: Array, curve: Array, wavelet: Array, min_rcond: float) -> float | None:
        """Project on one more event, and return the energy that it explains.

        It is refused, with None, if it would take 1 / (‖G‖₁ trace G⁻¹) below `min_rcond`. That is a lower bound on
        G's reciprocal condition number, and costs nothing more to keep.
        """
        k = self.count
        _draw(traces, curve, wavelet, self._recorded, *self._atoms, k)
        row, self.norms[k], match = _overlaps(self._data, *self._atoms, k, self._canvas, self._near)
        inverse_trace = _extend(self._factor, self._state, row, match, self._inverse_trace, min_rcond)
        if not inverse_trace:
            return None
        _redraw(self.residue, *self._atoms, self._state, k)
        explained = float(self._state[0, k]) ** 2
        self.count, self._inverse_trace, self.energy = k + 1, inverse_trace, max(self.energy - explained, 0.0)
        return explained


@kernel
def _draw(
    traces: Array, curve: Array, wavelet: Array, recorded: Array, pieces: Array, starts: Array, counts: Array, k: int
) -> None:
    """Atom k is equation 11, cut to each shot's record and to the window."""
    width, count = pieces.shape[2], 0
    for trace in traces:
        position = trace.fired + arrival(curve, trace.offset)
        start = locate(position, width)[0]
        if trace.first - width < start < trace.last:
            piece = pieces[k, count]
            for i in range(width):
                piece[i] = 0
            add_waveform(wavelet, position - start, amplitude(curve, trace.offset), 0.0, piece)
            for i in range(width):
                piece[i] *= recorded[uint64(start + i)] if trace.first <= start + i < trace.last else np.float32(0)
            starts[k, count] = start
            count += 1
    counts[k] = count


@kernel
def _overlaps(
    data: Array, pieces: Array, starts: Array, counts: Array, k: int, canvas: Array, near: Array
) -> tuple[Array, float, float]:
    """Normalise atom k. Returns its products with the earlier atoms, the norm it had, and its product with the data.

    `canvas` and `near` are scratch, and are left empty. `near` marks where a piece must start to touch the atom.
    """
    width = pieces.shape[2]
    for n in range(counts[k]):
        start = starts[k, n]
        for i in range(width):
            canvas[uint64(start + i)] += pieces[k, n, i]
        first = max(start - width + 1, 0)
        for i in range(start + width - first):
            near[uint64(first + i)] = True
    row = np.zeros(k + 1)
    for atom in range(k + 1):
        for n in range(counts[atom]):
            start = starts[atom, n]
            if near[start]:
                total = np.float32(0)
                for i in range(width):
                    total += pieces[atom, n, i] * canvas[uint64(start + i)]
                row[atom] += total
    norm = math.sqrt(max(row[k], 0.0))
    scale, match = 1 / norm if norm > 1e-18 else 0.0, 0.0
    for n in range(counts[k]):
        start = starts[k, n]
        for i in range(width):
            pieces[k, n, i] *= np.float32(scale)
            match += float(pieces[k, n, i]) * float(data[uint64(start + i)])
            canvas[uint64(start + i)] = 0
        first = max(start - width + 1, 0)
        for i in range(start + width - first):
            near[uint64(first + i)] = False
    for atom in range(k + 1):
        row[atom] *= scale
    row[k] *= scale
    return row, norm, match


@kernel
def _extend(factor: Array, state: Array, row: Array, match: float, inverse_trace: float, min_rcond: float) -> float:
    """Add G's new `row` to the factor, packed by rows, and update the coefficients. Returns trace G⁻¹; 0 if refused."""
    k = len(row) - 1
    new = factor[k * (k + 1) // 2 :]
    pivot, own_sum, largest_sum = row[k], row[k], 0.0
    for j in range(k):
        own_sum += abs(row[j])
        largest_sum = max(largest_sum, state[3, j] + abs(row[j]))
        begin, total = j * (j + 1) // 2, 0.0
        for i in range(j):
            total += factor[uint64(begin + i)] * new[i]
        new[j] = (row[j] - total) / factor[begin + j]
        pivot -= new[j] ** 2
        match -= new[j] * state[0, j]
    # Below this, the pivot is the rounding error of float32 products.
    if pivot < 1e-5:
        return 0.0
    # The combination of the earlier atoms that comes nearest to the new one.
    nearest, growth = new[:k].copy(), 1.0
    for j in range(k - 1, -1, -1):
        begin = j * (j + 1) // 2
        weight = nearest[j] = nearest[j] / factor[begin + j]
        growth += weight**2
        for i in range(j):
            nearest[i] -= weight * factor[uint64(begin + i)]
    inverse_trace += growth / pivot
    if min_rcond * max(largest_sum, own_sum) * inverse_trace > 1:
        return 0.0
    new[k] = math.sqrt(pivot)
    state[0, k], state[1, k], state[3, k] = match / new[k], match / pivot, own_sum
    for j in range(k):
        state[1, j] -= state[1, k] * nearest[j]
        state[3, j] += abs(row[j])
    return inverse_trace


@kernel
def _redraw(residue: Array, pieces: Array, starts: Array, counts: Array, state: Array, k: int) -> None:
    for atom in range(k + 1):
        change = np.float32(state[1, atom] - state[2, atom])
        if abs(change) > _DRIFT * abs(state[0, k]):
            state[2, atom] += change
            for n in range(counts[atom]):
                start = starts[atom, n]
                for i in range(pieces.shape[2]):
                    residue[uint64(start + i)] -= change * pieces[atom, n, i]
