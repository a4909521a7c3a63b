"""The stations of one line: which of them each shot belongs to, and how far from it the shot lies."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from scenarios.survey import Array

# In spacings. Coordinates in whole metres make steps of 12.5 m differ by nearly this much.
_LEAST_SCATTER = 0.045
# A spacing or a heading that drifts over this many shots only bends the events a little.
_DRIFT_SHOTS = 8
# A line with more stations than this for each shot has no spacing that can be trusted.
_MOST_STATIONS_A_SHOT = 3


class Spacing(NamedTuple):
    """Each is (shots,).

    Attributes:
        stations: rising whole numbers from 0. Those that are left out were not shot.
        moves: by how many spacings the shot lies beyond its station.
        strides: the step from its station to the next, as x + iy in metres.
    """

    stations: Array
    moves: Array
    strides: Array


def fit_spacing(places: Array) -> Spacing:
    """`places` are x + iy in metres, in order along the line. Of a few numberings, the one that fits best is taken."""
    heading = np.exp(1j * np.angle(gaussian_filter1d(np.gradient(places), 2)))
    steps = np.abs((np.diff(places) / heading[1:]).real)
    distances, without_holes = np.r_[0, np.cumsum(steps)], np.arange(len(places))
    if np.quantile(steps, 0.3) * _MOST_STATIONS_A_SHOT <= steps.mean():
        return Spacing(without_holes, np.zeros(len(places)), heading * steps.mean())

    def fit(stations: Array) -> Spacing:
        spacing, start = np.polyfit(stations, distances, 1)
        moves = (distances - start) / spacing - stations
        return Spacing(stations, moves - gaussian_filter1d(moves, _DRIFT_SHOTS), heading * spacing)

    stepwise = _by_steps(steps)
    numberings = without_holes, stepwise, _by_phase(distances * stepwise[-1] / distances[-1])
    stations, moves, strides = min(map(fit, numberings), key=lambda fitted: _roughness(fitted.moves))
    # Of steps, since what is left of a drift is smooth; and a median, since one odd shot is no scatter.
    scattered = np.median(np.abs(np.diff(moves))) >= _LEAST_SCATTER
    return Spacing(stations, moves.clip(-0.5, 0.5) * scattered, strides)


def _roughness(moves: Array) -> float:
    """A false hole can lower the moves of a spacing that drifts, or the steps between scattered shots, but not both."""
    return float(moves.std() * np.diff(moves).std())


def _by_steps(steps: Array) -> Array:
    """Station numbers from each step alone, which bears a spacing that drifts."""
    shortest, spacing = np.quantile(steps, [0.02, 0.3])
    for _ in range(8):
        # Scatter lengthens steps as much as it shortens them, so a step within that reach of one spacing is no hole.
        longest = max(1.5 * spacing, 2 * spacing - shortest)
        counts = np.where(steps > longest, np.rint(steps / spacing), 1).astype(int)
        spacing = steps.sum() / counts.sum()
    return np.r_[0, np.cumsum(counts)]


def _by_phase(distances: Array) -> Array:
    """Station numbers from the lattice that fits the shots around each, which bears scatter. In spacings."""
    phase = np.unwrap(np.angle(gaussian_filter1d(np.exp(2j * np.pi * distances), 3)))
    nearest = np.rint(distances - phase / (2 * np.pi)).astype(int)
    return np.r_[0, np.cumsum(np.maximum(np.diff(nearest), 1))]
