"""Scattered traces as a few sequential reads or writes."""

from collections.abc import Iterator

import numpy as np

from scenarios.survey import Array


def runs(traces: Array) -> Iterator[tuple[Array, int]]:
    """Each run of consecutive trace numbers: where it lies in `traces`, and its first number."""
    order = np.argsort(traces, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(traces[order]) != 1) + 1):
        if len(rows):
            yield rows, int(traces[rows[0]])


def batches(count: int, item_bytes: int, size: int = 16_000_000) -> Iterator[slice]:
    """Slices of `count` items, of about `size` bytes each."""
    step = max(size // item_bytes, 1)
    return (slice(first, min(first + step, count)) for first in range(0, count, step))
