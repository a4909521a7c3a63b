"""Overlapping windows of a gather, and their sum."""

from collections.abc import Sequence

import numba
import numpy as np

from scenarios.survey import Array


class Windows:
    """The operators W and Wᴴ of Cheng and Sacchi (2015), for 2-D and 3-D gathers with time last.

    `merge(split(gather))` is the gather. An axis that is `tapered` gets the square root of the cosine taper on
    both sides, so with all tapered the two are adjoint: a tight frame. Another gets the whole taper in `merge`,
    which leaves plane waves intact in the windows.

    Args:
        shape: of the gather.
        size: of a window; cut to the gather where that is smaller.
        overlap: the least that neighbours share; windows are spread evenly from edge to edge.
    """

    def __init__(
        self,
        shape: Sequence[int],
        size: Sequence[int],
        overlap: Sequence[int],
        tapered: Sequence[bool] | None = None,
    ) -> None:
        self.shape = tuple(shape)
        self.size = tuple(min(pair) for pair in zip(shape, size, strict=True))
        self._lead = (1,) * (3 - len(shape))
        axes = [axis_windows(*axis) for axis in zip(shape, self.size, overlap, strict=True)]
        axes = [axis_windows(1, 1, 0)] * len(self._lead) + axes
        powers = [0.5 if taper else 0.0 for taper in (*self._lead, *(tapered or [True] * len(shape)))]
        self._starts = tuple(starts for starts, _ in axes)
        self._analysis = tuple(taper**power for (_, taper), power in zip(axes, powers, strict=True))
        self._synthesis = tuple(taper ** (1 - power) for (_, taper), power in zip(axes, powers, strict=True))
        self.count = int(np.prod([len(starts) for starts in self._starts]))

    @property
    def energy(self) -> float:
        """What `split` puts into a window, on average, from white noise of unit variance."""
        return float(np.prod([np.sum(taper**2, axis=1).mean() for taper in self._analysis]))

    def split(self, gather: Array, part: range | None = None) -> Array:
        """(windows, *size) in float32: all of them, or those numbered in `part`."""
        part = part or range(self.count)
        windows = np.empty((len(part), *self._lead, *self.size), np.float32)
        volume = np.ascontiguousarray(gather, np.float32).reshape(self._lead + self.shape)
        _transfer(volume, windows, part.start, self._starts, self._analysis, False)
        return windows.reshape(len(part), *self.size)

    def merge(self, windows: Array, first: int = 0, add_to: Array | None = None) -> Array:
        """The gather from windows numbered from `first`; added to the contiguous `add_to`, if that is given."""
        gather = np.zeros(self.shape, np.float32) if add_to is None else add_to
        windows = np.ascontiguousarray(windows, np.float32).reshape(-1, *self._lead, *self.size)
        _transfer(gather.reshape(self._lead + self.shape), windows, first, self._starts, self._synthesis, True)
        return gather


def axis_windows(length: int, size: int, overlap: int) -> tuple[Array, Array]:
    """The starts (windows,) and the cosine tapers (windows, size) along one axis. The tapers sum to one."""
    count = 1 + -(-(length - size) // max(size - overlap, 1))
    starts = np.rint(np.linspace(0, length - size, count)).astype(np.int64)
    position = np.arange(size) + 0.5
    shared = np.maximum(size - np.diff(starts), 1e-9)[:, None]
    tapers = np.ones((count, size))
    tapers[1:] *= np.sin(np.pi / 2 * np.minimum(position / shared, 1)) ** 2
    tapers[:-1] *= np.sin(np.pi / 2 * np.minimum(position[::-1] / shared, 1)) ** 2
    covered = starts[:, None] + np.arange(size)
    return starts, (tapers / np.bincount(covered.ravel(), tapers.ravel())[covered]).astype(np.float32)


@numba.njit(cache=True, nogil=True, fastmath=True)
def _transfer(
    volume: Array, windows: Array, first: int, starts: tuple[Array, ...], tapers: tuple[Array, ...], merge: bool
) -> None:
    samples = tapers[2].shape[1]
    for window in range(len(windows)):
        a, within = divmod(first + window, len(starts[1]) * len(starts[2]))
        b, c = divmod(within, len(starts[2]))
        taper, begin = tapers[2][c], starts[2][c]
        for line in range(tapers[0].shape[1]):
            for shot in range(tapers[1].shape[1]):
                weight = tapers[0][a, line] * tapers[1][b, shot]
                trace = volume[starts[0][a] + line, starts[1][b] + shot, begin : begin + samples]
                piece = windows[window, line, shot]
                if merge:
                    for i in range(samples):
                        trace[i] += weight * taper[i] * piece[i]
                else:
                    for i in range(samples):
                        piece[i] = weight * taper[i] * trace[i]
