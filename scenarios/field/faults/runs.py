"""Runs of neighbouring samples."""

import numpy as np

from scenarios.survey import Array


def runs_of(mask: Array) -> tuple[Array, Array]:
    """Where each run of True starts, and where it stops."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def mask_of(starts: Array, stops: Array, length: int) -> Array:
    """(length,) True within the runs, which may overlap or reach past either end."""
    edges = np.zeros(length + 1, np.int32)
    np.add.at(edges, np.clip(starts, 0, length), 1)
    np.add.at(edges, np.clip(stops, 0, length), -1)
    return np.cumsum(edges[:-1]) > 0
