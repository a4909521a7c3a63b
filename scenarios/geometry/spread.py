"""Which trace belongs to which shot and receiver, and where those were."""

from dataclasses import dataclass, field

import numpy as np

from scenarios.survey import Array, Geometry

ABSENT = -1


@dataclass(frozen=True, eq=False)
class Spread:
    """A file's traces as shots and receivers.

    Attributes:
        index: (shots, receivers) trace numbers in the file, or ABSENT.
        dead: (traces,), True where a header marks the trace as dead.
        geometry: with `shot_ids`, and without `live`, which takes the samples to know.
        understood: how that was worked out, in phrases.
        doubts: what had to be assumed, and which key settles it.
    """

    index: Array
    dead: Array
    geometry: Geometry
    understood: list[str]
    doubts: list[str] = field(default_factory=list)


def regular_line(count: int, spacing: float) -> Array:
    """(count, 2) positions along x."""
    return np.outer(np.arange(count), [spacing, 0.0])


def assumed_spacing(spacing: float) -> str:
    return f"no source positions, so {spacing:g} m apart is assumed (data.spacing)"
