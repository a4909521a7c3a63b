"""The projection: every volume, with its margins, through the frame whose turn it is."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from methods.shared.descent import Projection
from methods.shared.threads import thread_map
from methods.wiener.frame import Frame
from methods.wiener.turns import Turn, Turns
from methods.wiener.volumes import Volume
from scenarios.survey import Array

_NARROWEST = 4
_frame_of = lru_cache(maxsize=16)(Frame)


class VolumeFilter:
    """One volume, with margins beside its traces, before time zero and after the last sample.

    The margins keep what the filter makes of them. So an event that an edge cuts off is carried on there, and does not
    smear across the spectrum.

    Args:
        samples: of a trace.
        window: the traces along a side of the widest window, and the samples of a short one.
        levels, bands: for each stage of the schedule, the filter's level and its highest frequency in cycles a sample.
    """

    def __init__(
        self, volume: Volume, samples: int, window: tuple[int, int], levels: Array, bands: Array, momentum: float
    ) -> None:
        rows, columns = volume.shape
        self._volume, (self._width, self._length) = volume, window
        lead = self._length // 2
        self._traces = volume.shots, volume.receivers
        self._inside = np.s_[:rows, :columns, lead:-lead]
        self._margins = (
            np.s_[rows:],
            np.s_[:rows, columns:],
            np.s_[:rows, :columns, :lead],
            np.s_[:rows, :columns, -lead:],
        )
        self._latest = np.zeros((*volume.extent(self.window(0)), samples + 2 * lead), np.float32)
        self._previous = self._latest.copy()
        self._levels, self._bands, self._momentum = levels, bands, np.float32(momentum)

    def filter(self, data: Array, stage: int, turns: Turns) -> float:
        """Filter the volume's traces of `data` in place. On trial, returns how many coefficients pass the level."""
        latest, extended, level = self._latest, self._previous, self._levels[stage]
        # The loop carries momentum for the traces, and knows nothing of the margins.
        for margin in self._margins:
            extended[margin] = latest[margin] + self._momentum * (latest[margin] - extended[margin])
        extended[self._inside] = data[self._traces]
        filtered = self._frame(turns.current).shrink(extended, level, turns.number, self._bands[stage])
        data[self._traces] = filtered[self._inside]
        self._latest, self._previous = filtered, latest
        # The frame is tight, so this is Σ P / (S + level) over the coefficients, each of power P and smoothed power S.
        return float(np.sum(extended * (extended - filtered)) / level) if turns.on_trial else 0.0

    def _frame(self, turn: Turn) -> Frame:
        length = self._length * (2 if turn.long else 1)
        return _frame_of((*self.window(turn.halvings), length))

    def window(self, halvings: int) -> tuple[int, int]:
        """Its rows and columns. It is halved before it is cut to the volume, or small volumes would get too few."""
        width = max(self._width >> halvings, _NARROWEST)
        return self._volume.window(width, width)


def in_turns(filters: Sequence[VolumeFilter], turns: Turns) -> Projection:
    """The windows change and move at every iteration, so that no window's edges or shape leave a mark."""

    def project(data: Array, stage: int) -> Array:
        turns.advance(sum(thread_map(lambda volume: volume.filter(data, stage, turns), filters)))
        return data

    return project
