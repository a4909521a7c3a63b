"""Joining overlapping records into the continuous record that they were cut from."""

import numpy as np

from scenarios.blending import Blending
from scenarios.survey import Array

_STEPS = 8


def join(records: Array, cutting: Blending) -> Array:
    """The continuous record that fits `records` best: their mean where they overlap, refined if cut between samples."""
    return _fitted(records, cutting, coverage(cutting), None)


def join_usable(records: Array, cutting: Blending, usable: Array) -> tuple[Array, Array]:
    """As `join`, for records that are zero wherever they are not `usable`; and the samples that any of them holds."""
    on_samples = Blending(np.rint(cutting.times / cutting.dt), 1.0, cutting.samples, cutting.live, cutting.length)
    counts = on_samples.forward(usable)
    return _fitted(records, cutting, counts, usable) * (counts > 0), counts > 0


def _fitted(records: Array, cutting: Blending, counts: Array, usable: Array | None) -> Array:
    def cut(blended: Array) -> Array:
        return cutting.adjoint(blended) if usable is None else cutting.adjoint(blended) * usable

    share = 1 / np.maximum(counts, 1)
    blended = cutting.forward(records) * share
    if np.nanmax(np.abs(cutting.times / cutting.dt - cutting.start)) <= 1e-4:
        return blended
    # Conjugate gradients. Each receiver takes its own steps, so that the result does not depend on the block.
    gradient = cutting.forward(records - cut(blended))
    direction, last = np.zeros_like(blended), np.full((len(blended), 1), np.inf)
    for _ in range(_STEPS):
        size = _dots(share * gradient, gradient)
        direction, last = share * gradient + (size / last).astype(np.float32) * direction, size
        bend = cutting.forward(cut(direction))
        step = (size / _dots(direction, bend)).astype(np.float32)
        blended += step * direction
        gradient -= step * bend
    return blended


def coverage(cutting: Blending) -> Array:
    """(receivers, length): how many live records hold each sample. One row serves if `cutting` has no dead trace."""
    present = cutting.fired[:, None] & (True if cutting.live is None else cutting.live)
    edges = np.zeros((present.shape[1], cutting.length + 1), np.float32)
    shot, receiver = np.nonzero(present)
    start = np.rint(cutting.times[shot] / cutting.dt).astype(int)
    np.add.at(edges, (receiver, np.minimum(start, cutting.length)), 1)
    np.add.at(edges, (receiver, np.minimum(start + cutting.samples, cutting.length)), -1)
    return np.cumsum(edges[:, :-1], axis=1)


def disagreement(records: Array, cutting: Blending, usable: Array | None) -> float:
    """The share of the energy of the fired records that no one continuous record explains."""
    records = records * cutting.fired[:, None, None]
    if usable is None:
        explained = cutting.adjoint(join(records, cutting))
    else:
        explained = cutting.adjoint(join_usable(records, cutting, usable)[0]) * usable
    misfit = np.square(records - explained, dtype=float).sum()
    return float(misfit / (np.square(records, dtype=float).sum() or 1))


def _dots(first: Array, second: Array) -> Array:
    """(receivers, 1), and never zero, so that a silent receiver stays silent."""
    return np.einsum("rt,rt->r", first, second, dtype=np.float64)[:, None] + 1e-300
