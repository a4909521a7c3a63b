"""The matrices that a frequency slice is arranged in: source-channel, and midpoint-offset with HSS blocks."""

from dataclasses import dataclass

import numpy as np

from methods.contract import NotApplicable
from methods.shared.stations import lattice_phase, line_positions, live_traces, station_spacings
from scenarios.survey import Array, Geometry

# Below this share of cells with a trace, the matrices are mostly guesswork, and may not fit in memory.
_LEAST_FILL = 0.05


@dataclass(frozen=True, eq=False)
class MatrixLayout:
    """Matrices stored row by row, one after another, in a flat model.

    Attributes:
        cells: (shots, receivers), each trace's index in the model; −1 for a dead trace.
        shapes: (matrices, 2) rows and columns.
    """

    cells: Array
    shapes: Array

    def matrices(self, traces: Array) -> list[Array]:
        """A slice (shots, receivers) in this layout, with zeros in the cells that have no trace."""
        ends = np.cumsum(self.shapes.prod(axis=1))
        model = np.zeros(ends[-1], traces.dtype)
        model[self.cells[self.cells >= 0]] = traces[self.cells >= 0]
        return [part.reshape(shape) for part, shape in zip(np.split(model, ends[:-1]), self.shapes, strict=True)]


def image_rows(geometry: Geometry, height: int) -> Array:
    """(shots,) each shot's row in a stack of images, one for each vessel, `height` rows apiece."""
    rows = np.empty(geometry.shots, np.int64)
    for vessel, shots in enumerate(geometry.gathers):
        rows[shots] = vessel * height + np.arange(len(shots))
    return rows


def source_channel(geometry: Geometry, shape: tuple[int, ...]) -> MatrixLayout:
    """For each vessel, its shots by channels in the first corner of a matrix of `shape`."""
    cells = image_rows(geometry, shape[0])[:, None] * shape[1] + np.arange(geometry.receivers)
    return MatrixLayout(
        np.where(live_traces(geometry), cells, -1).astype(np.int32), np.tile(shape, (len(geometry.gathers), 1))
    )


def midpoint_offset(geometry: Geometry, levels: int = 0, reciprocity: bool = False) -> MatrixLayout:
    """For each vessel and each HSS block of its source-receiver matrix, a matrix of midpoints by offsets.

    Offsets are binned at the finer of the source and receiver spacings and midpoints at the coarser, so a column
    has no holes. With `reciprocity` and equal spacings, a trace and its reciprocal share a cell.
    """
    source_x, receiver_x = line_positions(geometry)
    live = live_traces(geometry)
    fine, coarse = sorted(station_spacings(geometry))
    ratio = round(coarse / fine)
    cells = np.full(live.shape, -1, np.int64)
    shapes: list[tuple[int, int]] = []
    for shots in geometry.gathers:
        shot, channel = np.nonzero(live & np.isin(np.arange(geometry.shots), shots)[:, None])
        if not len(shot):
            continue
        source, receiver, aligned = _stations(source_x[shot], receiver_x[shot, channel], coarse / ratio)
        if reciprocity and aligned and ratio == 1:
            source, receiver = np.minimum(source, receiver), np.maximum(source, receiver)
        blocks = hss_blocks(source, receiver, levels)
        for block in np.unique(blocks):
            inside = blocks == block
            row = np.unique((source + receiver)[inside] // (2 * ratio), return_inverse=True)[1]
            column = np.unique((receiver - source)[inside], return_inverse=True)[1]
            first = sum(rows * columns for rows, columns in shapes)
            shapes.append((row.max() + 1, column.max() + 1))
            cells[shot[inside], channel[inside]] = first + row * shapes[-1][1] + column
    if not shapes or len(np.unique(cells)) < _LEAST_FILL * max(np.prod(shapes, axis=1).sum(), live.sum()):
        raise NotApplicable("needs sources and receivers at regular stations along one line")
    return MatrixLayout(cells.astype(np.int32), np.array(shapes, np.int64))


def hss_blocks(row: Array, column: Array, levels: int) -> Array:
    """The block of each entry of a matrix that is cut in four, and its diagonal blocks again, `levels` times."""
    row, column = (((index - index.min()) << levels) // (np.ptp(index) + 1) for index in (row, column))
    # The leading bit in which the two differ tells the level at which an entry left the diagonal.
    spare = np.maximum(np.frexp(row ^ column)[1] - 1, 0)
    return ((row >> spare << spare) << levels) + (column >> spare << spare)


def _stations(source_x: Array, receiver_x: Array, step: float) -> tuple[Array, Array, bool]:
    """The nearest station numbers, and whether sources and receivers share their stations."""
    source, receiver = source_x / step, receiver_x / step
    origin = lattice_phase(receiver)
    shift = lattice_phase(source - origin)
    return np.rint(source - origin - shift).astype(int), np.rint(receiver - origin).astype(int), abs(shift) < 0.1
