"""A denoiser, which deblend-bench puts in its loop: deblend-bench check method=mine.py"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

HOP = 16
SINE = np.sin(np.pi * (np.arange(2 * HOP, dtype=np.float32) + 0.5) / (2 * HOP))
TAPER = np.outer(SINE, SINE)


def denoise(gather: np.ndarray, sigma: float) -> np.ndarray:
    """Keep the f-k coefficients, of half-overlapping windows, that stand above noise of standard deviation `sigma`."""
    shots, samples = gather.shape
    padded = np.pad(gather, [(HOP, HOP + -shots % HOP), (HOP, HOP + -samples % HOP)])
    spectra = fft.rfft2(sliding_window_view(padded, TAPER.shape)[::HOP, ::HOP] * TAPER)
    spectra[np.abs(spectra) < 3 * sigma * np.linalg.norm(TAPER)] = 0
    windows = fft.irfft2(spectra) * TAPER
    # Each square of HOP × HOP samples lies in four windows, whose squared tapers add up to 1 there.
    early, late = slice(None, HOP), slice(HOP, None)
    squares = windows[1:, 1:, early, early] + windows[1:, :-1, early, late]
    squares += windows[:-1, 1:, late, early] + windows[:-1, :-1, late, late]
    return squares.swapaxes(1, 2).reshape(HOP * len(squares), -1)[:shots, :samples]
