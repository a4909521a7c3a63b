"""Scores of an estimate against the truth."""

import numba
import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from scenarios import Recording, Survey
from scenarios.survey import Array

_FURTHEST_SECONDS = 0.016
_LAGS_PER_SAMPLE = 4
_NEWTON_STEPS = 2
_SAMPLES_AT_ONCE = 500_000

# Past what float32 can resolve; keeps an exact result finite in means, plots and MLflow.
_CEILING_DB = 200.0
_BALANCE_SECONDS = 0.2
_BALANCE_RANGE = 1e-4


def decibels(signal: float | Array, error: float | Array) -> Array:
    """10 log10(signal / error), within ±200 dB; NaN where both are zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.clip(10 * np.log10(np.divide(signal, error)), -_CEILING_DB, _CEILING_DB)


def misfit(recording: Recording, estimate: Array) -> float:
    """‖b − B d‖ / ‖b‖."""
    residual, blended = (
        np.einsum("rt,rt->", record, record, dtype=np.float64)
        for record in (recording.residual(estimate), recording.blended)
    )
    return float(np.sqrt(residual / blended)) if blended else 0.0


class Scorer:
    """All scores are over live traces, with sums in float64."""

    def __init__(self, truth: Survey, fired: Array) -> None:
        self._truth, self._fired = truth, fired
        live = truth.geometry.live
        self._live = np.ones(truth.data.shape[:2], bool) if live is None else live
        self._balance = _balancing_weights(truth)

    def quality(self, estimate: Array) -> float:
        """q_db = 10 log10(‖clean‖² / ‖clean − estimate‖²), over missing shots too."""
        signal, error, *_ = self._energies(estimate)
        return float(decibels(signal.sum(), error.sum()))

    def scores(self, estimate: Array) -> dict[str, float]:
        """docs/scores.md defines each; one that does not apply is left out."""
        signal, error, balanced_signal, balanced_error, overlap = self._energies(estimate)
        shot_signal, shot_error = signal.sum(axis=1), error.sum(axis=1)
        sounding = shot_signal > 0
        recorded = self._fired[:, None] & (signal > 0)
        parts = {"q_db": np.ones_like(self._fired), "q_recorded_db": self._fired, "q_missing_db": ~self._fired}
        gathers = self._truth.geometry.gathers
        if len(gathers) > 1:
            parts |= {f"q_source_{number}_db": shots for number, shots in enumerate(gathers, 1)}
        scores = {name: decibels(shot_signal[shots].sum(), shot_error[shots].sum()) for name, shots in parts.items()}
        moved = aligned_errors(self._truth.data, estimate, self._live, self._truth.dt)
        scores["q_aligned_db"] = decibels(shot_signal.sum(), np.fmin(moved, shot_error).sum())
        scores["q_balanced_db"] = decibels(balanced_signal.sum(), balanced_error.sum())
        scores["q_worst_shot_db"] = decibels(shot_signal[sounding], shot_error[sounding]).min()
        scores["leakage_db"] = decibels((overlap[recorded] ** 2 / signal[recorded]).sum(), signal[recorded].sum())
        return {name: float(value) for name, value in scores.items() if not np.isnan(value)}

    def spectra(self, estimate: Array) -> tuple[Array, Array, Array]:
        """Frequencies in hertz, with the energy of the clean data and of the error at each."""
        clean = self._truth.data
        frequencies = fft.rfftfreq(clean.shape[2], self._truth.dt)
        energy = np.zeros((2, len(frequencies)))
        for part in np.array_split(np.arange(len(clean)), min(len(clean), 1 + clean.size // 500_000)):
            live = self._live[part]
            traces = clean[part][live].astype(np.float64)
            energy += (np.abs(fft.rfft([traces, traces - estimate[part][live]])) ** 2).sum(axis=1)
        return frequencies, energy[0], energy[1]

    def _energies(self, estimate: Array) -> Array:
        return _trace_energies(self._truth.data, estimate, self._live, self._balance)


def _balancing_weights(truth: Survey) -> Array:
    """(samples,) one over the clean data's power, which is held level before its peak and floored 40 dB below it.

    A gain that only rises with time lifts late events without magnifying the silence before the first arrival.
    """
    power = np.einsum("srt,srt->t", truth.data, truth.data, dtype=np.float64)
    power = uniform_filter1d(power, min(max(round(_BALANCE_SECONDS / truth.dt), 1), len(power)))
    envelope = np.maximum.accumulate(power[::-1])[::-1]
    return envelope[0] / np.maximum(envelope, envelope[0] * _BALANCE_RANGE)


# Only reassociation is allowed, so that the sums vectorise and a NaN still shows.
@numba.njit(cache=True, nogil=True, fastmath={"reassoc"})
def _trace_energies(clean: Array, estimate: Array, live: Array, weights: Array) -> Array:
    """(5, shots, receivers): Σc², Σe², Σwc², Σwe² and Σce, for clean c and error e."""
    sums = np.zeros((5, clean.shape[0], clean.shape[1]))
    for shot in range(clean.shape[0]):
        for receiver in range(clean.shape[1]):
            if live[shot, receiver]:
                signal = error = balanced_signal = balanced_error = overlap = 0.0
                for i in range(clean.shape[2]):
                    c = np.float64(clean[shot, receiver, i])
                    e = c - np.float64(estimate[shot, receiver, i])
                    signal += c * c
                    error += e * e
                    balanced_signal += weights[i] * c * c
                    balanced_error += weights[i] * e * e
                    overlap += c * e
                for k, total in enumerate((signal, error, balanced_signal, balanced_error, overlap)):
                    sums[k, shot, receiver] = total
    return sums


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
