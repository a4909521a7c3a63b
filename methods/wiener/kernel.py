"""Wiener shrinkage over wavenumber, in half-overlapping windows of many frequency slices at once.

A window is held as (real or imaginary, trace, lane), and a lane is one frequency of one time window. Lanes are
independent and innermost, so every loop over them vectorises, the FFT's butterflies included, and the window stays
in cache from its taper to its sum. A library FFT would pass the whole redundant spectrum through memory six times.
The forward transform leaves wavenumbers in bit-reversed order and the inverse takes them so: nothing is sorted.
"""

from functools import cache

import numba
import numpy as np

from scenarios.survey import Array

# Each coefficient's power is averaged with its neighbours' in wavenumber, which together get this weight.
NEIGHBOUR_WEIGHT = 0.3
# Field data vary from shot to shot, which is signal at every wavenumber. This much of a slice's background power,
# a mean that ignores its peaks, is added to each coefficient's.
BACKGROUND_WEIGHT = 0.5
# Spares weak coefficients a little, as soft thresholding does.
SOFTNESS = 0.6
_LANES = 64
_TINY = 1e-15


def sine_taper(size: int) -> Array:
    """Its squares sum to one at half overlap. A window of one trace is not tapered."""
    return np.sin(np.pi * (np.arange(size) + 0.5) / size)


def shrink_slices(slices: Array, size: tuple[int, int], shift: tuple[int, int], level: float) -> Array:
    """Scale each local wavenumber by S / (S + level), where S = P + SOFTNESS √(P level) and P is its expected power.

    Args:
        slices: (rows, columns, lanes) in complex64, periodic in rows and columns, each a multiple of half a window.
        size: rows and columns of a window, powers of two.
        shift: where the first window starts.
        level: a power, on a scale where white data have the same power in a coefficient as in a sample.
    """
    rows, columns = (
        (np.arange(0, length, max(width // 2, 1))[:, None] + first + np.arange(width)) % length
        for length, width, first in zip(slices.shape, size, shift, strict=False)
    )
    traces = (rows[:, None, :, None] * slices.shape[1] + columns[None, :, None, :]).reshape(-1, size[0] * size[1])
    flat = slices.reshape(-1, slices.shape[2]).view(np.float32)
    filtered = np.zeros_like(flat)
    _shrink(flat, traces, *_plan(size), np.float32(level), filtered)
    return filtered.view(np.complex64).reshape(slices.shape)


@cache
def _plan(size: tuple[int, int]) -> tuple[Array, ...]:
    """A window's two tapers, its butterflies' trace pairs and twiddles, and each wavenumber's four neighbours."""
    taper = np.outer(sine_taper(size[0]), sine_taper(size[1])).ravel()
    analysis = taper / np.linalg.norm(taper)
    synthesis = taper * np.linalg.norm(taper) / taper.size
    index = np.arange(taper.size).reshape(size)
    pairs, twiddles, neighbours = [], [], []
    for lines in (index, index.T):
        width = lines.shape[1]
        order = np.zeros(1, int)
        while (span := width // (2 * len(order))) >= 1:
            blocks = lines.reshape(-1, 2, span)
            pairs.append(blocks.transpose(0, 2, 1).reshape(-1, 2))
            twiddles.append(np.tile(np.exp(-1j * np.pi * np.arange(span) / span), len(blocks)))
            order = np.r_[2 * order, 2 * order + 1]
        for side in (-1, 1) if width > 1 else ():
            neighbour = np.empty(taper.size, np.int64)
            neighbour[lines] = lines[:, order[(order + side) % width]]
            neighbours.append(neighbour)
    return (
        analysis.astype(np.float32),
        synthesis.astype(np.float32),
        np.concatenate(pairs),
        np.concatenate(twiddles).astype(np.complex64),
        np.stack((neighbours * 2)[:4], axis=1),
    )


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _shrink(
    slices: Array,
    windows: Array,
    analysis: Array,
    synthesis: Array,
    pairs: Array,
    twiddles: Array,
    neighbours: Array,
    level: np.float32,
    filtered: Array,
) -> None:
    count = len(analysis)
    real = np.empty((count, _LANES), np.float32)
    imag = np.empty((count, _LANES), np.float32)
    power = np.empty((count, _LANES), np.float32)
    own, other = np.float32(1 - NEIGHBOUR_WEIGHT), np.float32(NEIGHBOUR_WEIGHT / 4)
    background = np.empty(_LANES, np.float32)
    for first in range(0, slices.shape[1] // 2, _LANES):
        lanes = min(slices.shape[1] // 2 - first, _LANES)
        for traces in windows:
            for k in range(count):
                source, weight = slices[traces[k], 2 * first :], analysis[k]
                for i in range(lanes):
                    real[k, i] = weight * source[2 * i]
                    imag[k, i] = weight * source[2 * i + 1]
            for n in range(len(pairs)):
                a, b, cos, sin = pairs[n, 0], pairs[n, 1], twiddles[n].real, twiddles[n].imag
                for i in range(lanes):
                    ar, ai, br, bi = real[a, i], imag[a, i], real[b, i], imag[b, i]
                    real[a, i], imag[a, i] = ar + br, ai + bi
                    real[b, i], imag[b, i] = (ar - br) * cos - (ai - bi) * sin, (ar - br) * sin + (ai - bi) * cos
            background[:] = 0
            for k in range(count):
                for i in range(lanes):
                    power[k, i] = real[k, i] * real[k, i] + imag[k, i] * imag[k, i]
                    background[i] += np.float32(1) / (np.sqrt(power[k, i]) + np.float32(_TINY))
            for i in range(lanes):
                background[i] = np.float32(BACKGROUND_WEIGHT) * (np.float32(count) / background[i]) ** 2
            for k in range(count):
                a, b, c, d = neighbours[k, 0], neighbours[k, 1], neighbours[k, 2], neighbours[k, 3]
                for i in range(lanes):
                    smooth = own * power[k, i] + other * (power[a, i] + power[b, i] + power[c, i] + power[d, i])
                    signal = smooth + background[i]
                    signal += np.float32(SOFTNESS) * np.sqrt(signal * level)
                    gain = signal / (signal + level)
                    real[k, i] *= gain
                    imag[k, i] *= gain
            for n in range(len(pairs) - 1, -1, -1):
                a, b, cos, sin = pairs[n, 0], pairs[n, 1], twiddles[n].real, twiddles[n].imag
                for i in range(lanes):
                    ar, ai = real[a, i], imag[a, i]
                    br, bi = real[b, i] * cos + imag[b, i] * sin, imag[b, i] * cos - real[b, i] * sin
                    real[a, i], imag[a, i] = ar + br, ai + bi
                    real[b, i], imag[b, i] = ar - br, ai - bi
            for k in range(count):
                target, weight = filtered[traces[k], 2 * first :], synthesis[k]
                for i in range(lanes):
                    target[2 * i] += weight * real[k, i]
                    target[2 * i + 1] += weight * imag[k, i]
