"""Which trace belongs to which shot and receiver, and where those were."""

from dataclasses import dataclass, field

import numpy as np

from scenarios.survey import Array, Geometry


@dataclass(frozen=True, eq=False)
class TraceMap:
    """A file's traces as shots and receivers. A continuous record's "shots" are its pieces.

    Attributes:
        index: (shots, receivers) trace numbers in the file, or ABSENT.
        dead: (traces,), True where a header marks the trace as dead.
        geometry: with `shot_ids`, and without `live`, which takes the samples to know. Its `group` is what the
            headers label as components and cables.
        understood: how that was worked out, in phrases.
        doubts: what had to be assumed, and which key settles it.
        located: whether the source positions are the file's own.
        stations: (shots, 2) line and point numbers, where the file has them.
        delays: seconds from the shot to the first sample: (traces,), or one for all.
        starts: (traces,), for a continuous record with a clock, its first samples in seconds since 1970.
        components: (receivers,) trace identification codes, where the file has them.
        station_names: what the file calls each receiver's station, if it names them.
    """

    index: Array
    dead: Array
    geometry: Geometry
    understood: list[str]
    doubts: list[str] = field(default_factory=list)
    located: bool = False
    stations: Array | None = None
    delays: Array | float = 0.0
    starts: Array | None = None
    components: Array | None = None
    station_names: tuple[str, ...] | None = None


def regular_line(count: int, spacing: float) -> Array:
    """(count, 2) positions along x."""
    return np.outer(np.arange(count), [spacing, 0.0])


def assumed_spacing(spacing: float) -> str:
    return f"no source positions, so {spacing:g} m apart is assumed (data.spacing)"


def ranks(*keys: Array) -> Array:
    """Number the different combinations of `keys` from 0, sorted by the first, then the second, and so on."""
    rank = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        values, own = np.unique(key, return_inverse=True)
        rank = np.unique(rank * len(values) + own, return_inverse=True)[1] if rank.any() else own
    return rank


def occurrences(key: Array) -> Array:
    """How many times each value has come before."""
    counts = np.bincount(key)
    before = np.empty_like(key)
    before[np.argsort(key, kind="stable")] = np.arange(len(key)) - np.repeat(np.cumsum(counts) - counts, counts)
    return before
