"""Hankel matrices of spatial series: the operators H and A of Cheng and Sacchi (2015), equations 7 and 8."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scenarios.survey import Array


def hankel_shape(traces: int) -> tuple[int, int]:
    """(rows, columns), as near square as can be, with no more columns than rows."""
    rows = traces // 2 + 1
    return rows, traces - rows + 1


class Embedding(NamedTuple):
    """Where a Hankel or block-Hankel matrix finds its entries in a window's traces: H[i, j] = x[rows[i] + columns[j]].

    Attributes:
        shares: (traces,), one over the number of times that each trace appears in H.
    """

    rows: Array
    columns: Array
    shares: Array


@cache
def embedding(*sides: int) -> Embedding:
    """For a window of (shots,) the Hankel matrix, and for one of (lines, shots) the block-Hankel matrix.

    The second is that of multichannel SSA: a Hankel matrix of the lines' own Hankel matrices. K plane waves give it
    rank K, whatever their dips along and across the lines.
    """
    traces = np.arange(np.prod(sides)).reshape(sides)
    heights, widths = zip(*map(hankel_shape, sides), strict=True)
    rows, columns = (traces[tuple(map(slice, corner))].flatten() for corner in (heights, widths))
    counts = np.bincount(np.add.outer(rows, columns).ravel())
    return Embedding(rows, columns, (1 / counts).astype(np.float32))


def hankel(series: Array) -> Array:
    """A read-only view (..., rows, columns) of `series` (..., traces). K plane waves give it rank K."""
    return sliding_window_view(series, hankel_shape(series.shape[-1])[1], axis=-1)


def average_antidiagonals(matrices: Array) -> Array:
    """The series (..., traces) whose Hankel matrices are nearest to `matrices` (..., rows, columns)."""
    *batch, rows, columns = matrices.shape
    series = np.zeros((*batch, rows + columns - 1), matrices.dtype)
    for column in range(columns):
        series[..., column : column + rows] += matrices[..., column]
    series /= np.convolve(np.ones(rows, np.float32), np.ones(columns, np.float32))
    return series
