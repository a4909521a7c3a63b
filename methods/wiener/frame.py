"""Local f-k spectra of one window shape, and their Wiener filter."""

import numba
import numpy as np

from methods.shared.threads import thread_map
from methods.wiener.kernel import shrink_slices, sine_taper
from scenarios.survey import Array

# Multiples of these, modulo 1, fill the cube of window positions evenly: 1/g, 1/g², 1/g³ with g⁴ = g + 1.
_SPIN = np.array([0.8191725, 0.6710436, 0.5497005])
# Time windows are filtered a slab at a time: about this many samples, but enough slices to fill the kernel's lanes.
_SLAB_SAMPLES = 2**18
_SLAB_SLICES = 64
# A slab's traces are cut and transformed in batches of about this many samples, which stay in cache.
_BATCH_SAMPLES = 2**15


class Frame:
    """Half-overlapping sine windows of a volume (rows, columns, samples), Fourier transformed: a tight frame.

    Args:
        size: rows, columns and samples of a window. The first two are powers of two, and the last is even.
    """

    def __init__(self, size: tuple[int, int, int]) -> None:
        self.size = size
        samples, hop = size[2], size[2] // 2
        # Frequencies at half bins make every coefficient complex, with no special case at zero or Nyquist. A matrix
        # product beats an FFT at these lengths, takes in the taper and skips the dead band. With time counted from
        # a window's middle, its even part gives the real parts and its odd part the imaginary: half the arithmetic.
        halves = np.arange(hop) + 0.5
        angle = (2 * np.pi * (np.outer(halves, halves) / samples % 1)).astype(np.float32)
        taper = (sine_taper(samples)[hop:, None] / np.sqrt(hop)).astype(np.float32)
        self._atoms = np.stack([np.cos(angle), -np.sin(angle)]) * taper
        self._adjoint = np.ascontiguousarray(self._atoms.mT)

    def shrink(self, volume: Array, level: float, spin: int, band: float = 0.5) -> Array:
        """Filter the volume with `shrink_slices`, and drop what lies above `band` cycles a sample.

        Each `spin` puts the windows somewhere else.
        """
        rows, columns, samples = volume.shape
        hop = self.size[2] // 2
        frequencies = min(int(2 * band * hop) + 2, hop)
        atoms, adjoint = self._atoms[:, :, :frequencies], self._adjoint[:, :frequencies]
        row, column, lead = (spin * _SPIN % 1 * self.size / 2).astype(int)
        middles = np.arange(-lead, samples + hop, hop)
        per_slab = max(_SLAB_SAMPLES // (rows * columns * hop), _SLAB_SLICES // frequencies, 1)
        slabs = [middles[first : first + per_slab] for first in range(0, len(middles), per_slab)]
        traces = np.ascontiguousarray(volume).reshape(-1, samples)
        filtered = np.zeros(traces.shape, np.float32)

        def shrink_slab(slab: Array) -> None:
            slices = np.empty((2, len(traces) * len(slab), frequencies), np.float32)
            count = min(1 + _BATCH_SAMPLES // (2 * hop * len(slab)), len(traces))
            parts = np.empty((2, count, len(slab), hop), np.float32)
            batches = []
            for first in range(0, len(traces), count):
                spectra = slices[:, first * len(slab) : (first + count) * len(slab)]
                batches.append((slice(first, first + count), parts.reshape(2, -1, hop)[:, : spectra.shape[1]], spectra))
            for batch, windows, spectra in batches:
                _fold(traces[batch], slab, parts)
                np.matmul(windows, atoms, out=spectra)
            shrink_slices(slices.reshape(2, rows, columns, -1), self.size[:2], (row, column), level)
            for batch, windows, spectra in batches:
                np.matmul(spectra, adjoint, out=windows)
                _unfold(parts, slab, filtered[batch])

        # Neighbouring slabs add to the same samples, so they never run together.
        thread_map(shrink_slab, slabs[::2])
        thread_map(shrink_slab, slabs[1::2])
        return filtered.reshape(volume.shape)


# Unsigned indices spare numba's test for negative ones, which would keep these short loops from vectorising.


@numba.njit(cache=True, nogil=True)
def _fold(traces: Array, middles: Array, parts: Array) -> None:
    """Fill (even or odd, traces, windows, hop) with x[middle + i] ± x[middle − 1 − i]; x is zero beyond its ends."""
    samples, hop = traces.shape[1], parts.shape[3]
    for trace in range(len(traces)):
        for window, middle in enumerate(middles):
            inside = hop <= middle <= samples - hop
            for i in range(hop):
                after, before = np.uint64(middle + i), np.uint64(middle - 1 - i)
                late = traces[trace, after] if inside or after < np.uint64(samples) else np.float32(0)
                early = traces[trace, before] if inside or before < np.uint64(samples) else np.float32(0)
                parts[0, trace, window, i], parts[1, trace, window, i] = late + early, late - early


@numba.njit(cache=True, nogil=True)
def _unfold(parts: Array, middles: Array, traces: Array) -> None:
    """The adjoint of `_fold`, added to `traces`."""
    samples, hop = traces.shape[1], parts.shape[3]
    for trace in range(len(traces)):
        for window, middle in enumerate(middles):
            for i in range(max(-middle, 0), min(hop, samples - middle)):
                at = np.uint64(i)
                traces[trace, np.uint64(middle + i)] += parts[0, trace, window, at] + parts[1, trace, window, at]
            for i in range(max(middle - samples, 0), min(hop, middle)):
                at = np.uint64(i)
                traces[trace, np.uint64(middle - 1 - i)] += parts[0, trace, window, at] - parts[1, trace, window, at]
