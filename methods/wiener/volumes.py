"""Which traces are filtered together."""

from dataclasses import dataclass

import numpy as np

from methods.shared.fx import shot_grid
from scenarios import Recording
from scenarios.survey import Array

# Receivers share a window only if there are this many, and they are at most this many shot spacings apart.
_LEAST_RECEIVERS, _WIDEST_SPACING = 8, 4.0
# Unknown traces beyond the data's edge. Events are extrapolated into them, and so do not wrap round.
_MARGIN = 6
# A small volume shrinks the widest window no further than this.
_LEAST_WINDOW = 16


@dataclass(frozen=True, eq=False)
class Volume:
    """Traces whose events are continuous along rows and columns.

    Attributes:
        shots, receivers: indices that broadcast to (rows, columns).
    """

    shots: Array
    receivers: Array

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.shots.shape, self.receivers.shape)

    def window(self, rows: int, columns: int) -> tuple[int, int]:
        """The window asked for, or the least power of two that holds a smaller volume.

        One that is mostly margin does worse, and makes the wide windows look worse than they are when widths are tried.
        """
        most = [max(1 << (length - 1).bit_length(), _LEAST_WINDOW) for length in self.shape]
        return 1 if self.shape[0] == 1 else min(rows, most[0]), min(columns, most[1])

    def extent(self, window: tuple[int, int]) -> tuple[int, ...]:
        """Rows and columns with their margins, in whole half windows."""
        return tuple(
            1 if size == 1 else -(-(length + _MARGIN) // (size // 2)) * (size // 2)
            for length, size in zip(self.shape, window, strict=True)
        )


def volumes(recording: Recording, three_d: bool) -> list[Volume]:
    """A shot grid for each receiver, receivers by shots for each vessel, or else single receiver gathers."""
    geometry = recording.geometry
    receivers = np.arange(geometry.receivers)[:, None]
    if grid := shot_grid(recording):
        shots = np.arange(geometry.shots).reshape(grid)
        parts = [shots] if three_d else list(shots[:, None])
    else:
        parts = [shots[None] for shots in geometry.gathers]
        if three_d and _has_dense_receivers(recording):
            return [Volume(shots, receivers) for shots in parts]
    return [Volume(shots, receiver) for shots in parts for receiver in receivers]


def _has_dense_receivers(recording: Recording) -> bool:
    geometry = recording.geometry
    shots = max(geometry.gathers, key=len)
    if geometry.receivers < _LEAST_RECEIVERS or len(shots) < 2:
        return False
    between_shots, between_receivers = (
        np.median(np.linalg.norm(np.diff(xy, axis=-2), axis=-1))
        for xy in (geometry.source_xy[shots], geometry.receiver_xy)
    )
    return bool(0 < between_receivers <= _WIDEST_SPACING * between_shots)
