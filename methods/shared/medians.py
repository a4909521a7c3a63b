"""The running median across traces, and how its length falls over the iterations."""

import numba
import numpy as np

from scenarios.errors import require
from scenarios.survey import Array


def require_median_lengths(method: object) -> None:
    for field in ("first_length", "length"):
        traces = getattr(method, field)
        require(traces >= 3 and traces % 2, f"{field} must be an odd number from 3 up, not {traces}")


def median_length(first: int, last: int, iteration: int, iterations: int) -> int:
    """The odd number nearest to a straight line from `first` to `last`."""
    progress = iteration / (iterations - 1) if iterations > 1 else 1
    return 2 * round((first + progress * (last - first) - 1) / 2) + 1


@numba.njit(cache=True, nogil=True, fastmath=True)
def running_median(gather: Array, length: int) -> Array:
    """The median of the `length` traces round each trace. At the ends the window stops sliding, and keeps its length.

    Whole traces are sorted by an exchange network, which has no branches and so vectorises along time.
    """
    traces, samples = gather.shape
    length = min(length, traces)
    medians, window = np.empty(gather.shape, np.float32), np.empty((length, samples), np.float32)
    sorted_from = -1
    for number in range(traces):
        first = min(max(number - length // 2, 0), traces - length)
        if first != sorted_from:
            sorted_from = first
            for row in range(length):
                for i in range(samples):
                    window[row, i] = gather[first + row, i]
            for sweep in range(length):
                for row in range(sweep % 2, length - 1, 2):
                    low, high = window[row], window[row + 1]
                    for i in range(samples):
                        low[i], high[i] = min(low[i], high[i]), max(low[i], high[i])
        for i in range(samples):
            medians[number, i] = (window[(length - 1) // 2, i] + window[length // 2, i]) / 2
    return medians
