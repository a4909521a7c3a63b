"""Velocity models, as functions of position, and their sampling on a grid."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from scenarios.survey import Array

WATER_VELOCITY = 1500.0
_SALT_VELOCITY = 4500.0
_THINNEST = 70.0
# Where each normal fault meets the seabed, as a fraction of the width; metres across per metre down; throw in metres.
_FAULTS = ((0.22, 0.55, 70.0), (0.47, 0.45, 110.0), (0.8, -0.6, 90.0))


@dataclass(frozen=True)
class Earth:
    """`velocity(x, z)` in m/s, for x across the line and z down to `depth`, in metres."""

    velocity: Callable[[Array, Array], Array]
    depth: float

    def sample(self, x: Array, z: Array, spacing: float) -> Array:
        """(x, z) velocities of square cells, from their mean squared slowness: a dipping interface has no steps."""
        across, down = ((np.arange(count) + 0.5) / count - 0.5 for count in (2, 4))
        slowness = [
            self.velocity(*np.meshgrid(x + i * spacing, np.clip(z + k * spacing, 0, self.depth), indexing="ij")) ** -2.0
            for i in across
            for k in down
        ]
        return (np.mean(slowness, axis=0) ** -0.5).astype(np.float32)


def gridded(velocity: Array, cell: tuple[float, float]) -> Earth:
    """Interpolates (x, z) `velocity`, with `cell` metres between values. Its edges go on for ever."""

    def interpolate(x: Array, z: Array) -> Array:
        return map_coordinates(velocity, [x / cell[0], z / cell[1]], np.float64, order=1, mode="nearest")

    return Earth(interpolate, (velocity.shape[1] - 1) * cell[1])


def faulted(width: float, depth: float, seabed: float, seed: int) -> Earth:
    """Folded sediments under a flat seabed, cut by three normal faults between x = 0 and `width`."""

    def velocity(x: Array, z: Array) -> Array:
        burial = z - seabed
        growth = np.clip(burial / 500, 0, 1)
        level = burial + growth * (60 * np.sin(2 * np.pi * x / 3100 + seed) + 25 * np.sin(2 * np.pi * x / 1300))
        for place, run, throw in _FAULTS:
            level -= growth * throw * ((x - place * width - run * burial) * run > 0)
        return np.where(burial < 0, WATER_VELOCITY, _sediments(level, depth - seabed, seed))

    return Earth(velocity, depth)


def salt(width: float, depth: float, seabed: float, seed: int) -> Earth:
    """Two salt bodies with rough tops between x = 0 and `width`, in sediments that they have pushed up."""
    thickness = depth - seabed

    def velocity(x: Array, z: Array) -> Array:
        burial = z - seabed
        lift, inside = np.zeros(x.shape), np.zeros(x.shape, bool)
        rough = 0.03 * np.sin(2 * np.pi * x / 900 + seed) + 0.012 * np.sin(2 * np.pi * x / 370)
        for centre, half_width, middle, half_height in ((0.27, 0.15, 0.55, 0.22), (0.74, 0.13, 0.62, 0.17)):
            across = (x / width - centre) / half_width
            down = (burial / thickness - middle - 0.06 * across) / half_height
            inside |= across**2 + (down + (down < 0) * rough / half_height) ** 2 < 1
            lift += 0.2 * np.exp(-(across**2) / 1.5)
        sediments = _sediments(burial * (1 + lift), thickness, seed)
        return np.where(burial < 0, WATER_VELOCITY, np.where(inside, _SALT_VELOCITY, sediments))

    return Earth(velocity, depth)


GENERATED = {"faulted": faulted, "salt": salt}


def _sediments(level: Array, thickness: float, seed: int) -> Array:
    """Layers that get faster by 0.8 m/s a metre, `level` metres under the seabed before they were deformed."""
    draws = np.random.default_rng(seed).uniform(size=(int(thickness / _THINNEST) + 1, 2))
    bases = np.cumsum(_THINNEST * (1 + 2 * draws[:, 0]))
    velocities = np.minimum(1750 + 0.8 * bases, 4000) * (0.92 + 0.16 * draws[:, 1])
    return velocities[np.searchsorted(bases, np.minimum(level, thickness))]
