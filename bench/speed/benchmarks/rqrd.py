"""Randomised QR against the truncated SVD, by the size of a slice."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from bench.speed.timing import Comparison, TimedGather, fastest
from methods.shared.reducers import Reducer, ReducerName
from reports import curves
from reports.style import render

_SLICE_SIZES, _SLICE_RANK = (50, 100, 205, 400, 800), 5


def compare(_: TimedGather) -> Iterator[Comparison]:
    rng = np.random.default_rng(0)
    ranks: Mapping[ReducerName, int] = {"svd": _SLICE_RANK, "rqr": 3 * _SLICE_RANK}
    for size in _SLICE_SIZES:
        slices = rng.standard_normal((max(1600 // size, 1), size, 2 * size), np.float32).view(np.complex64)
        tasks = [partial(_reduce_copy, Reducer(name), slices, rank) for name, rank in ranks.items()]
        milliseconds = [1e3 * seconds / len(slices) for seconds in fastest(tasks)[0]]
        yield Comparison(f"a {size}×{size} slice, K = {_SLICE_RANK}: truncated SVD / rQRd", "ms", *milliseconds)


def files(rows: list[Comparison]) -> dict[str, bytes]:
    seconds = 1e-3 * np.array([(row.reference, row.subject) for row in rows])
    figure = curves.time_by_size(_SLICE_SIZES, {"truncated SVD": seconds[:, 0], "rQRd, p = 3K": seconds[:, 1]})
    return dict(zip(("rqrd_against_svd.png", "rqrd_against_svd.pdf"), render(figure, "png", "pdf"), strict=True))


def _reduce_copy(reducer: Reducer, slices: Any, rank: int) -> Any:
    return reducer.matrices(slices.copy(), rank)
