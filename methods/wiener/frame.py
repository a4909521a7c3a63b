"""Local f-k spectra of one window shape, and their Wiener filter."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from methods.shared.threads import thread_map
from methods.wiener.kernel import shrink_slices, sine_taper
from scenarios.survey import Array

# Multiples of these, modulo 1, fill the cube of window positions evenly: 1/g, 1/g², 1/g³ with g⁴ = g + 1.
_SPIN = np.array([0.8191725, 0.6710436, 0.5497005])
# Time windows are filtered a slab at a time: about this many samples, but enough slices to fill the kernel's lanes.
_SLAB_SAMPLES = 2**18
_SLAB_SLICES = 128


class Frame:
    """Half-overlapping sine windows of a volume (rows, columns, samples), Fourier transformed: a tight frame.

    Args:
        size: rows, columns and samples of a window. The first two are powers of two, and the last is even.
        band: the fraction of the frequencies up to Nyquist that is kept.
    """

    def __init__(self, size: tuple[int, int, int], band: float) -> None:
        self.size = size
        samples = size[2]
        # Frequencies at half bins make every coefficient complex, with no special case at zero or Nyquist. A matrix
        # product beats an FFT at these lengths, takes in the taper and skips the dead band.
        self._frequencies = min(int(band * samples / 2) + 2, samples // 2)
        phase = np.outer(np.arange(samples), np.arange(self._frequencies) + 0.5) / samples
        atoms = sine_taper(samples)[:, None] * np.exp(-2j * np.pi * phase) * np.sqrt(2 / samples)
        self._atoms = atoms.astype(np.complex64).view(np.float32)

    def shrink(self, volume: Array, level: float, spin: int) -> Array:
        """Filter the volume with `shrink_slices`. Each `spin` puts the windows somewhere else."""
        rows, columns, samples = volume.shape
        length, hop = self.size[2], self.size[2] // 2
        row, column, lead = (spin * _SPIN % 1 * self.size / 2).astype(int)
        starts = np.arange(-hop - lead, samples, hop)
        per_slab = max(_SLAB_SAMPLES // (rows * columns * hop), _SLAB_SLICES // self._frequencies, 1)
        slabs = [starts[first : first + per_slab] for first in range(0, len(starts), per_slab)]

        def shrink_slab(slab: Array) -> tuple[slice, Array]:
            inside = slice(max(slab[0], 0), min(slab[-1] + length, samples))
            within = slice(inside.start - slab[0], inside.stop - slab[0])
            piece = np.zeros((rows, columns, (len(slab) + 1) * hop), np.float32)
            piece[..., within] = volume[..., inside]
            windows = sliding_window_view(piece, length, axis=2)[:, :, ::hop].reshape(-1, length)
            slices = (np.ascontiguousarray(windows) @ self._atoms).view(np.complex64).reshape(rows, columns, -1)
            slices = shrink_slices(slices, self.size[:2], (row, column), level)
            halves = (slices.view(np.float32).reshape(len(windows), -1) @ self._atoms.T).reshape(
                rows, columns, -1, 2, hop
            )
            hops = piece.reshape(rows, columns, -1, hop)
            hops[:, :, :-1], hops[:, :, -1] = halves[..., 0, :], 0
            hops[:, :, 1:] += halves[..., 1, :]
            return inside, piece[..., within]

        filtered = np.zeros(volume.shape, np.float32)
        for inside, piece in thread_map(shrink_slab, slabs):
            filtered[..., inside] += piece
        return filtered
