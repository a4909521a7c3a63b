"""Whether all the shots from some point on arrive early or late, as when a recorder drops samples or a clock is reset.

Each shot is correlated with one a few further on. Away from a jump, such pairs look like the pairs on either side of
them. The pairs that span it look like those too, but moved. One mistimed shot moves two pairs, in opposite ways.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from methods.repair.matching import levelled
from methods.repair.neighbours import lines
from methods.repair.pilot import Pilot
from scenarios import Recording
from scenarios.survey import Array

# So many pairs in a row span a jump wholly, and must agree on it.
_PAIRS = 3
_LEAST_LIKENESS = 0.25
# A jump is this many times the usual change from pair to pair, and a sample at least.
_SIGNIFICANCE, _LEAST_SAMPLES = 5.0, 0.8
_FEWEST_SHOTS = 20
# Lags are found to this part of a sample.
_FINER = 4
_PILOT = Pilot(iterations=16, last_level=0.003, window_3d=None)


class Jump(NamedTuple):
    """From about `row` on, shots arrive `seconds` later than their times say, at one of the sampled receivers."""

    row: int
    receiver: int
    seconds: float


def find_jumps(recording: Recording) -> list[Jump]:
    """The clearest jump in each line of each receiver, where there is one."""
    unit, jumps = levelled(recording), list[Jump]()
    long_lines = [line for line in lines(unit) if unit.blending.fired[line].sum() >= _FEWEST_SHOTS]
    if not long_lines:
        return jumps
    data = _PILOT.separate(unit)
    data = data + unit.blending.adjoint(unit.residual(data) / unit.blending.fold)
    for line in long_lines:
        fired = unit.blending.fired[line]
        interval = np.diff(unit.times[line][fired]).mean()
        # A jump falls within the records of this many shots.
        spanned = math.ceil(unit.shape[2] * unit.dt / max(abs(interval), unit.dt))
        for receiver in range(unit.shape[1]):
            if found := _jump_in(data[line, receiver] * fired[:, None], spanned):
                row, samples = found
                jumps.append(Jump(int(line[row]), receiver, float(np.sign(interval) * samples * unit.dt)))
    return jumps


def _jump_in(gather: Array, spanned: int) -> tuple[int, float] | None:
    """The first shot after the jump, and how many samples later than those before it the shots from there on are."""
    stride = spanned + _PAIRS
    reach = stride + spanned
    if len(gather) < stride + 2 * reach + 2 * _PAIRS:
        return None
    spectra = fft.rfft(gather, fft.next_fast_len(2 * gather.shape[1], real=True))
    pairs = spectra[stride:] * spectra[:-stride].conj()
    # The square root keeps a single strong frequency from matching at every period.
    pairs /= np.sqrt(np.abs(pairs)) + 1e-30
    pairs /= np.linalg.norm(pairs, axis=1, keepdims=True) + 1e-30
    own = pairs[reach:-reach]
    (before, like_before), (after, like_after) = _moves(own, pairs[: -2 * reach]), _moves(own, pairs[2 * reach :])
    # Curved moveout moves every pair one way against those before it, and the other way against those after.
    curvature = np.median(np.r_[before, -after])
    moves = np.stack([before - curvature, after + curvature])
    usual = np.median(np.abs(np.diff(moves)))
    moves[:, np.minimum(like_before, like_after) < _LEAST_LIKENESS] = np.nan
    windows = sliding_window_view(moves, _PAIRS, axis=1)
    size = np.abs(windows.mean(axis=(0, 2)))
    is_steady = np.ptp(windows, axis=2).max(axis=0) < np.minimum(0.3 * size, 1.5)
    is_jump = is_steady & (np.ptp(windows, axis=(0, 2)) < 0.5 * size)
    is_jump &= size > max(_SIGNIFICANCE * usual, _LEAST_SAMPLES)
    if not is_jump.any():
        return None
    first = int(np.where(is_jump, size, 0).argmax())
    return first + reach + (stride + _PAIRS) // 2, float(windows[:, first].mean())


def _moves(pairs: Array, models: Array) -> tuple[Array, Array]:
    """By how many samples each of `pairs` is later than its model, and the correlation of the two at that lag."""
    size = 2 * (pairs.shape[1] - 1) * _FINER
    likeness = fft.irfft(pairs * models.conj(), size) * size / 2
    return fft.fftfreq(size, 1 / size)[likeness.argmax(axis=1)] / _FINER, likeness.max(axis=1)
