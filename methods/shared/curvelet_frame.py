"""The uniform discrete curvelet transform of the `curvelets` package, for any shape and in single precision."""

from collections.abc import Callable
from itertools import product

import numba
import numpy as np
from curvelets.numpy import UDCT
from scipy import fft

from scenarios.survey import Array

# Wider than the package's default, so that curvelets decay faster in space; the frame is still tight.
_WINDOW_OVERLAP = 0.15


class CurveletFrame:
    """A tight frame S on images of shape `padded`: `synthesise(analyse(images))` is `images`, and the two are adjoint.

    The package designs the windows. They are applied here to a stack of images at once, with one FFT call for all
    wedges of a size, because its own loop over wedges holds the GIL and takes several times as long.

    Args:
        shape: the least that `padded` must hold. The package does not reconstruct a shape that its decimation
            ratios do not divide, and gives no warning.
        scales: including the low-pass one.
        wedges: per direction at the coarsest curvelet scale, a multiple of 3; it doubles at every finer one.
        real: for real images, whose opposite wedges are conjugate and so are kept once.
        overlap: of neighbouring windows. Above the default, the frame is only nearly tight.
    """

    def __init__(
        self, shape: tuple[int, ...], scales: int, wedges: int, real: bool = False, overlap: float = _WINDOW_OVERLAP
    ) -> None:
        unit = max(2 ** (scales - 1) * wedges // 3, 4)
        self.padded = tuple(unit * fft.next_fast_len(-(-length // unit)) for length in shape)
        self.real = real
        self.transform = UDCT(
            self.padded,
            num_scales=scales,
            wedges_per_direction=wedges,
            window_overlap=overlap,
            transform_kind="real" if real else "complex",
        )
        self.size = 0
        self._groups: list[tuple[slice, tuple[int, ...]]] = []
        taps = []
        for scale, directions in enumerate(self.transform.windows):
            gain = np.sqrt(2) if real and scale else 1.0
            flips = (False,) if real or not scale else (False, True)
            for windows in directions:
                first, wedge = self.size, windows[0].out_shape or ()
                for flip, window in product(flips, windows):
                    wavenumbers, folded = window.resolve_indices(flip=flip)
                    taps.append((wavenumbers, folded + self.size, gain * window.values))
                    self.size += int(np.prod(wedge))
                self._groups.append((slice(first, self.size), (len(flips) * len(windows), *wedge)))
        wavenumbers, folded, weights = map(np.concatenate, zip(*taps, strict=True))
        self._wavenumbers, self._folded = wavenumbers.astype(np.uint32), folded.astype(np.uint32)
        self._weights = weights.astype(np.float32)

    def analyse(self, images: Array) -> Array:
        """(count, *padded) to (count, size) coefficients in complex64."""
        spectra = fft.fft2(images, norm="ortho").astype(np.complex64, copy=False).reshape(len(images), -1)
        coefficients = np.zeros((len(images), self.size), np.complex64)
        _window(spectra, self._wavenumbers, self._weights, self._folded, coefficients)
        self._each_wedge(fft.ifft2, coefficients)
        return coefficients

    def synthesise(self, coefficients: Array) -> Array:
        """(count, size) to (count, *padded)."""
        folded = coefficients.astype(np.complex64)
        self._each_wedge(fft.fft2, folded)
        spectra = np.zeros((len(folded), *self.padded), np.complex64)
        _window(folded, self._folded, self._weights, self._wavenumbers, spectra.reshape(len(folded), -1))
        images = fft.ifft2(spectra, norm="ortho", overwrite_x=True)
        return images.real if self.real else images

    def _each_wedge(self, transform: Callable[..., Array], coefficients: Array) -> None:
        for part, shape in self._groups:
            wedges = coefficients[:, part].reshape(len(coefficients), *shape)
            transformed = transform(wedges, norm="ortho", overwrite_x=True)
            if not np.may_share_memory(transformed, wedges):
                wedges[...] = transformed


@numba.njit(cache=True, nogil=True, fastmath=True)
def _window(source: Array, read: Array, weights: Array, write: Array, target: Array) -> None:
    for image in range(len(source)):
        values, sums = source[image], target[image]
        for tap in range(len(weights)):
            value = values[read[tap]]
            sums[write[tap]] += np.complex64(complex(weights[tap] * value.real, weights[tap] * value.imag))
