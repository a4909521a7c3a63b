"""What a shot should look like, judged by its neighbours alone: their traces, carried along the local dip."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from methods.repair.short_time import analyse, synthesise
from methods.shared.fx import shot_grid
from scenarios import Recording
from scenarios.survey import Array

# Of the first, second and third neighbour.
_WEIGHTS = (1.0, 0.7, 0.6)
# The dip is read from this many pairs of shots.
_PAIRS = 12
_TINY = np.float32(1e-30)


class Predictions(NamedTuple):
    """Each is (shots, receivers, samples), and zero at dead traces.

    Attributes:
        own: each shot, from the neighbours on both sides.
        following, preceding: the shot after it and the shot before it, each from this side alone.
    """

    own: Array
    following: Array
    preceding: Array


def lines(recording: Recording) -> list[Array]:
    """The runs of shots that are neighbours: a vessel's, or one line of a grid."""
    grid = shot_grid(recording)
    return list(np.arange(recording.shape[0]).reshape(grid)) if grid else recording.geometry.gathers


def predict(recording: Recording, data: Array, window: int) -> Predictions:
    """From `data` at a peak near 1, in windows of `window` samples. One receiver's spectra are held at a time."""
    found = np.zeros((3, *data.shape), np.float32)
    for shots in lines(recording):
        for receiver in range(data.shape[1]):
            found[:, shots, receiver] = _along_line(data[shots, receiver], window)
    if recording.geometry.live is not None:
        found *= recording.geometry.live[..., None]
    return Predictions(*found)


def _along_line(gather: Array, window: int) -> Array:
    # An empty trace at each end stands for the shots beyond.
    spectra = np.pad(analyse(gather, window), [(1, 1), (0, 0), (0, 0)])
    turn, steadiness = _dips(spectra)
    behind, ahead = np.zeros_like(spectra), np.zeros_like(spectra)
    shares = np.full((len(spectra), 1, 1), 1e-9, np.float32)
    carried = steadiness**2
    for distance, weight in enumerate(_WEIGHTS, 1):
        carried = carried * turn
        behind[distance:] += weight * carried[distance:] * spectra[:-distance]
        ahead[:-distance] += weight * carried[:-distance].conj() * spectra[distance:]
        shares[distance + 1 :] += weight
    views = ((behind + ahead) / (shares + shares[::-1]))[1:-1], (behind / shares)[2:], (ahead / shares[::-1])[:-2]
    return synthesise(np.stack(views), window, gather.shape[1])


def _dips(spectra: Array) -> tuple[Array, Array]:
    """The phase factor from one shot to the next, and how steady it is, from 0 to 1. A shot has no say in its own."""
    pairs = np.roll(spectra, -1, axis=0) * spectra.conj()
    # The root keeps one loud shot from setting the dip.
    pairs /= np.sqrt(np.abs(pairs)) + _TINY

    def others(values: Array) -> Array:
        return _PAIRS * uniform_filter1d(values, _PAIRS, axis=0, mode="constant") - values - np.roll(values, 1, axis=0)

    total = others(pairs)
    size = np.abs(total) + _TINY
    return total / size, size / np.maximum(others(np.abs(pairs)), size)
