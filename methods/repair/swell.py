"""Swell: bursts of low-frequency noise, which the shots are not made to fit and which are then taken away."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter, median_filter, uniform_filter1d

from methods.repair.matching import levelled
from methods.repair.neighbours import predict
from methods.repair.pilot import Pilot
from methods.repair.short_time import analyse, synthesise
from scenarios import Recording
from scenarios.survey import Array

_WINDOW_SECONDS, _HIGHEST_HERTZ = 0.5, 16.0
# Swell outlasts half of this many windows. What is briefer is a loud shot that its neighbours do not predict.
_LASTING_WINDOWS = 5
_PASSES, _FACTORISING_STEPS = 2, 25
_FIRST_LOOK, _PILOT = Pilot(iterations=10, last_level=0.01), Pilot()
# Swell weaker than this, against the rest of the record, is left.
_WEAKEST_DB = -22.0


class Deswelled(NamedTuple):
    """The repaired recording, and (receivers,) the share of each one's energy that was taken away."""

    recording: Recording
    shares: Array


def deswell(recording: Recording, if_needed: bool = False) -> Deswelled:
    """Separate with each time and frequency trusted as far as it is free of swell; what is left there is swell.

    With `if_needed`, a receiver is left alone unless what would be taken from it behaves as swell does.
    """
    untouched = Deswelled(recording, np.zeros(len(recording.blended)))
    size = 4 * fft.next_fast_len(max(round(_WINDOW_SECONDS / recording.dt / 4), 1), real=True)
    bins = min(int(_HIGHEST_HERTZ * size * recording.dt) + 1, size // 4)
    if recording.blending.length < 8 * size or bins < 4:
        return untouched
    unit = levelled(recording)
    energy = _energy(unit.blended)
    residual = _unpredicted(unit, _FIRST_LOOK.separate(unit), size)
    for _ in range(_PASSES):
        power = _swell_power(residual, size, bins)
        if if_needed:
            power[power.sum(axis=(1, 2)) <= 0.5 * 10 ** (_WEAKEST_DB / 10) * energy] = 0
        if not power.any():
            return untouched
        data, residual, swell = _separate(unit, power, size)
    if if_needed:
        swell[~_is_swell(unit, data, swell, 2 * size)] = 0
    peaks = np.abs(recording.blended).max(axis=1, keepdims=True)
    return Deswelled(replace(recording, blended=recording.blended - swell * peaks), _energy(swell) / (energy + 1e-30))


def _separate(unit: Recording, power: Array, size: int) -> tuple[Array, Array, Array]:
    """The estimate, its residual, and the swell in that: the share N / (N + level) of it, for swell of power N."""
    levels = 2 * np.geomspace(_PILOT.first_level, _PILOT.last_level * np.mean(unit.blended**2), _PILOT.iterations)
    recorded = True if unit.blending.recorded is None else unit.blending.recorded

    def swell_in(residual: Array, iteration: int) -> Array:
        spectra = analyse(residual, size)[..., : power.shape[2]]
        return synthesise(spectra * (power / (power + np.float32(levels[iteration]))), size, residual.shape[1])

    data = replace(_PILOT, weigh=lambda residual, iteration: residual - swell_in(residual, iteration)).separate(unit)
    residual = unit.residual(data)
    return data, residual, swell_in(residual, -1) * recorded


def _swell_power(residual: Array, size: int, bins: int) -> Array:
    """(receivers, windows, bins), on the scale where white noise has its variance.

    The short-time power is fitted by two terms, each an envelope times a spectrum (Itakura-Saito factorisation).
    Only the second, which stands for unexplained signal, reaches above the band of swell.
    """
    power = gaussian_filter(np.abs(analyse(residual, size)[..., : 2 * bins]) ** 2, (0, 0.3, 0.5), mode="nearest")
    power = power.astype(np.float64) * 2 / size
    power += 1e-4 * power.mean(axis=(1, 2), keepdims=True) + 1e-30
    signal = np.median(power, axis=1)
    loudness = (power / signal[:, None])[..., bins:].mean(axis=2)
    swell = np.maximum(power.mean(axis=1) - signal * np.median(loudness, axis=1, keepdims=True), 0.01 * signal)
    swell[:, bins:] = 0
    envelopes, spectra = np.stack([np.full_like(loudness, 0.5), loudness], axis=2), np.stack([swell, signal], axis=1)
    for _ in range(_FACTORISING_STEPS):
        inverse = 1 / (envelopes @ spectra)
        envelopes *= (power * inverse**2 @ spectra.swapaxes(1, 2)) / (inverse @ spectra.swapaxes(1, 2))
        inverse = 1 / (envelopes @ spectra)
        spectra *= (envelopes.swapaxes(1, 2) @ (power * inverse**2)) / (envelopes.swapaxes(1, 2) @ inverse)
    lasting = median_filter(envelopes[..., :1], (1, _LASTING_WINDOWS, 1), mode="nearest")
    return (lasting * spectra[:, :1, :bins]).astype(np.float32)


def _is_swell(unit: Recording, data: Array, swell: Array, size: int) -> Array:
    """(receivers,) True where it is strong and has nothing to do with the shots. Ground roll and direct waves do."""
    blending, rest = unit.blending, replace(unit, blended=unit.blended - swell)
    unpredicted = _unpredicted(rest, data, size)
    powers = (np.sum(np.abs(analyse(part, size)) ** 2, axis=2) for part in (swell, rest.blended, unpredicted))
    envelope, *others = (power.astype(np.float64) + 1e-9 * power.mean() + 1e-30 for power in powers)

    def where_it_is(values: Array) -> Array:
        return np.average(values, axis=1, weights=envelope)

    # Swell lasts for seconds, and is no stronger where the shots are loud, or hard to predict, than anywhere else.
    follows = where_it_is(envelope / uniform_filter1d(envelope, 5)) > 1.8
    for power in others:
        rank, rise = power.argsort().argsort() / power.shape[1], power / uniform_filter1d(power, 9)
        follows |= (where_it_is(rank) > 0.78) | (where_it_is(rise) > 1.5 * rise.mean(axis=1))
    echo = blending.forward(predict(unit, blending.adjoint(swell / blending.fold), size // 2).own)
    repeats = (echo * swell).sum(axis=1) > 0.3 * np.sqrt(_energy(echo) * _energy(swell))
    # The weaker it is, the deeper its lulls must be: a gather's own low-frequency noise comes and goes a little too.
    strength = _energy(swell) / (_energy(rest.blended) + 1e-30)
    lulls = np.sort(uniform_filter1d(envelope, 5))[:, : envelope.shape[1] // 3].mean(axis=1) / envelope.mean(axis=1)
    in_bursts = lulls < np.minimum(0.6 * strength, 0.25)
    # Steady noise is taken only where it far outweighs all else that differs from shot to shot.
    dominant = _energy(swell) > 4 * _energy(unpredicted)
    return (strength > 10 ** (_WEAKEST_DB / 10)) & (in_bursts | dominant) & ~follows & ~repeats


def _unpredicted(unit: Recording, data: Array, size: int) -> Array:
    """The record less what each shot's neighbours predict of it."""
    return unit.residual(predict(unit, data, size // 2).own)


def _energy(record: Array) -> Array:
    return np.einsum("rt,rt->r", record, record, dtype=np.float64)
