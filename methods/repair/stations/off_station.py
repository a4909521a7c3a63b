"""Shots that lie between stations. What their moves do to the data is worked out, and can be taken from the record.

The data are interpolated to the stations by kriging: the linear estimate of least error for a given spectrum.
"""

import numpy as np
from scipy import sparse

from methods.repair.stations.layout import Layout
from methods.repair.stations.sparsity import sharpens
from scenarios import Recording
from scenarios.survey import Array

# Shots on either side that a station is interpolated from.
_REACH = 6
# The spectrum along the line: flat bands up to these fractions of Nyquist, their shares of the power, and white noise.
_BANDS, _SHARES, _NOISE = (0.3, 0.6, 0.8), (0.7, 0.25, 0.05), 1e-4


def effect_of_moves(layout: Layout, recording: Recording, data: Array) -> Array | None:
    """`data`, (stations, receivers, samples), less what they would be with every shot on its station.

    None if the data do not bear that out: if events are aliased, or the scatter is in the navigation alone.
    """
    effect = (_effect_matrix(layout) @ data.reshape(len(data), -1)).reshape(data.shape)
    return effect if sharpens(recording, data, effect) else None


def _effect_matrix(layout: Layout) -> sparse.csr_array:
    """Each row is the kriging weights for the shot's own place less those for its station."""
    stations = np.arange(len(layout.line))
    around = stations[:, None] + np.arange(-_REACH, _REACH + 1)
    inside = (around >= 0) & (around < len(stations))
    around = around.clip(0, len(stations) - 1)
    inside &= layout.line[around] == layout.line[:, None]
    at = around + layout.moves[around] - stations[:, None]
    between = _covariance(at[:, :, None] - at[:, None]) * (inside[:, :, None] & inside[:, None])
    wanted = (_covariance(at - layout.moves[:, None]) - _covariance(at)) * inside
    weights = np.linalg.solve(between + _NOISE * np.eye(at.shape[1]), wanted[..., None])
    rows = np.repeat(stations, at.shape[1])
    return sparse.csr_array((weights.ravel().astype(np.float32), (rows, around.ravel())), shape=(len(stations),) * 2)


def _covariance(distance: Array) -> Array:
    return np.sinc(distance[..., None] * _BANDS) @ _SHARES
