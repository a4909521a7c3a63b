"""Where the stations of a 2-D line lie."""

import numpy as np

from methods.contract import NotApplicable
from scenarios.survey import Array, Geometry


def line_positions(geometry: Geometry) -> tuple[Array, Array]:
    """Source (shots,) and receiver (shots, receivers) positions in metres."""
    if geometry.grid is not None and min(geometry.grid) > 1:
        raise NotApplicable("needs a 2-D line, not a grid of shots")
    return geometry.along_line()


def station_spacings(geometry: Geometry) -> tuple[float, float]:
    """Metres between one vessel's shots, and between receivers."""
    source_x, receiver_x = line_positions(geometry)
    return _spacing([source_x[shots] for shots in geometry.gathers]), _spacing(list(receiver_x))


def lattice_phase(positions: Array) -> float:
    """How far the lattice that best fits `positions` lies from the whole numbers."""
    return float(np.angle(np.exp(2j * np.pi * positions).sum()) / (2 * np.pi))


def live_traces(geometry: Geometry) -> Array:
    return np.ones((geometry.shots, geometry.receivers), bool) if geometry.live is None else geometry.live


def _spacing(lines: list[Array]) -> float:
    """The mean distance between neighbours, counting a gap as the stations that it spans."""
    steps = np.concatenate([np.diff(np.unique(line)) for line in lines])
    if not len(steps):
        raise NotApplicable("needs the positions of sources and receivers along the line")
    return float(steps.sum() / np.maximum(np.rint(steps / np.median(steps) - 0.25), 1).sum())
