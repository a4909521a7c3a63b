"""Moving each shot by the delay that best fits it to its estimate."""

import numpy as np
from scipy import fft

from scenarios.survey import Array

_FURTHEST_SECONDS = 0.016
_LAGS_PER_SAMPLE = 4
_NEWTON_STEPS = 2
_SAMPLES_AT_ONCE = 500_000


def aligned_errors(clean: Array, estimate: Array, live: Array, dt: float) -> Array:
    """(shots,) ‖moved clean − estimate‖² over `live` traces. A shot's receivers share one delay, within ±16 ms."""
    shots, _, samples = clean.shape
    reach = min(_FURTHEST_SECONDS / dt, samples)
    # The padding takes what is moved off either end, and the tails of the interpolation.
    size = fft.next_fast_len(samples + int(reach) + 32, real=True)
    radians = 2 * np.pi * fft.rfftfreq(size)
    errors = np.empty(shots)
    for part in np.array_split(np.arange(shots), min(shots, 1 + clean.size // _SAMPLES_AT_ONCE)):
        # Powers of very large or small amplitudes would leave the range of float32.
        scale = np.abs(clean[part]).max() or np.float32(1)
        wanted, found = (data[part] / scale * live[part, :, None] for data in (clean, estimate))
        spectra = fft.rfft(wanted, size)
        cross = np.einsum("srf,srf->sf", fft.rfft(found, size), spectra.conj())
        delays = _peak_lags(cross, size, reach)
        spectra *= np.exp(-1j * np.outer(delays, radians)).astype(np.complex64)[:, None]
        found -= fft.irfft(spectra, size)[..., :samples]
        errors[part] = np.einsum("srt,srt->s", found, found, dtype=np.float64) * float(scale) ** 2
    return errors


def _peak_lags(cross: Array, size: int, reach: float) -> Array:
    """Where, within ±`reach` samples, the correlations whose spectra are `cross` peak: a scan, then Newton's method."""
    radians, most = 2 * np.pi * fft.rfftfreq(size), int(reach * _LAGS_PER_SAMPLE)
    scanned = np.arange(-most, most + 1)
    lags = scanned[fft.irfft(cross, size * _LAGS_PER_SAMPLE)[:, scanned].argmax(axis=1)] / _LAGS_PER_SAMPLE
    for _ in range(_NEWTON_STEPS):
        turned = cross * np.exp(1j * np.outer(lags, radians))
        slope, bend = -turned.imag @ radians, turned.real @ radians**2
        step = np.divide(slope, bend, out=np.zeros_like(slope), where=bend > 0)
        lags = np.clip(lags + np.clip(step, -1 / _LAGS_PER_SAMPLE, 1 / _LAGS_PER_SAMPLE), -reach, reach)
    return lags
