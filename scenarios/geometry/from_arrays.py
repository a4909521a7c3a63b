"""The shots and receivers of a plain array."""

import numpy as np

from scenarios.errors import require
from scenarios.formats.numpy import ArrayFile
from scenarios.geometry.spread import Spread, assumed_spacing, regular_line
from scenarios.survey import Array, Geometry


def array_spread(file: ArrayFile, spacing: float, continuous: bool = False) -> Spread:
    """Rows are shots, or receivers in a continuous record. An .npz may give shot numbers and positions."""
    require(
        continuous or len(file.shape) > 1,
        f"{file.path} has shape {file.shape}; save (shots, samples) or (shots, receivers, samples). "
        "To deblend a continuous record, give --record-length",
    )
    index = np.arange(file.count).reshape(1 if continuous and len(file.shape) < 3 else file.shape[0], -1)
    shots, receivers = index.shape
    ids = None if continuous else file.beside("shot_ids")
    require(
        ids is None or (ids.shape == (shots,) and len(np.unique(ids)) == shots and (ids % 1 == 0).all()),
        f"shot_ids in {file.path} must be {shots} different whole numbers",
    )
    source = None if continuous else _stored_positions(file, "source", [(shots,)])
    receiver = _stored_positions(file, "receiver", [(receivers,), (shots, receivers)])
    geometry = Geometry(
        regular_line(shots, spacing) if source is None else source,
        regular_line(receivers, spacing) if receiver is None else receiver,
        np.zeros(shots, int),
        shot_ids=np.arange(shots) if ids is None else ids.astype(np.int64),
    )
    positions = assumed_spacing(spacing) if source is None else "positions from the file"
    return Spread(index, np.zeros(file.count, bool), geometry, [positions])


def _stored_positions(file: ArrayFile, name: str, shapes: list[tuple[int, ...]]) -> Array | None:
    xy, x = file.beside(f"{name}_xy"), file.beside(f"{name}_x")
    if xy is None and x is not None:
        xy = np.stack([x, np.zeros(x.shape)], axis=-1)
    require(
        xy is None or (xy.shape in [(*shape, 2) for shape in shapes] and np.isfinite(xy).all()),
        f"{name}_x in {file.path} must be finite numbers of shape {' or '.join(map(str, shapes))}, "
        f"or {name}_xy the same with a last axis of 2",
    )
    return None if xy is None else xy.astype(np.float64)
