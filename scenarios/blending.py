"""The blending operator and its adjoint."""

from functools import cached_property

import numba
import numpy as np
from scipy.special import i0

import scenarios.kernel_cache  # noqa: F401 (it must come before every kernel, and all import this module)
from scenarios.errors import require
from scenarios.survey import Array

# A Kaiser-windowed sinc of this length and shape is a pure delay to within 5e-4, up to 0.8 of Nyquist.
TAPS = 24
_KAISER_BETA = 7.5
_LEAD = TAPS // 2 - 1
_ON_SAMPLE = 1e-4


class Blending:
    """b(r, t) = Σ_s d(s, r, t − times[s]): equation 1 of Cheng and Sacchi (2015).

    Maps shot records, (shots, receivers, samples), to the continuous record, (receivers, length), in float32.
    Receivers are independent, so without masks any number of them may be passed.

    Args:
        times: (shots,) seconds from the record's first sample; NaN for a shot that was not fired.
        dt: seconds a sample.
        samples: of one shot record.
        live: (shots, receivers), False for a trace that adds nothing to the record.
        length: samples of the continuous record; by default, to the end of the last shot.
        recorded: (receivers, length), False where the continuous record is unknown.
    """

    def __init__(
        self,
        times: Array,
        dt: float,
        samples: int,
        live: Array | None = None,
        length: int | None = None,
        recorded: Array | None = None,
    ) -> None:
        self.times = np.asarray(times, dtype=np.float64)
        self.dt, self.samples, self.live, self.recorded = dt, samples, live, recorded
        self.fired = ~np.isnan(self.times)
        require(self.fired.any(), "no shot is fired; give at least one firing time")
        require(np.isfinite(self.times[self.fired]).all(), "a firing time is infinite; use NaN for a missing shot")
        position = np.where(self.fired, self.times, 0.0) / dt
        self.start = np.floor(position + _ON_SAMPLE).astype(np.int64)
        fraction = position - self.start
        self._between = fraction > _ON_SAMPLE
        self._taps = _delay_filters(fraction)
        self._reversed_taps = np.ascontiguousarray(self._taps[:, ::-1])
        end = self.start + samples + self._between * (TAPS - 1 - _LEAD)
        self.length = int(end[self.fired].max()) if length is None else length

    def forward(self, data: Array) -> Array:
        """Blend (shots, receivers, samples) into (receivers, length)."""
        data = np.ascontiguousarray(data, dtype=np.float32)
        if data.ndim != 3 or data.shape[::2] != (len(self.times), self.samples):
            raise ValueError(f"expected shape ({len(self.times)}, receivers, {self.samples}), got {data.shape}")
        blended = np.zeros((data.shape[1], self.length), np.float32)
        _blend(data, self._active(data.shape[1]), self.start, self._between, self._reversed_taps, blended)
        return blended if self.recorded is None else blended * self.recorded

    def adjoint(self, blended: Array, add_to: Array | None = None) -> Array:
        """Pseudo-deblend: cut (receivers, length) at the firing times, with zeros at missing shots.

        With `add_to`, a contiguous float32 array, the result is added to it in place, and it is returned.
        """
        if blended.ndim != 2 or blended.shape[1] != self.length:
            raise ValueError(f"expected shape (receivers, {self.length}), got {blended.shape}")
        blended = np.ascontiguousarray(blended if self.recorded is None else blended * self.recorded, np.float32)
        shape = (len(self.times), len(blended), self.samples)
        data = np.zeros(shape, np.float32) if add_to is None else add_to
        if data.shape != shape:
            raise ValueError(f"expected add_to of shape {shape}, got {data.shape}")
        _cut(blended, self._active(len(blended)), self.start, self._between, self._taps, data)
        return data

    def fired_at(self, times: Array) -> "Blending":
        """The operator of the same record, had the shots been fired at `times`."""
        return Blending(times, self.dt, self.samples, self.live, self.length, self.recorded)

    def of_shots(self, rows: Array) -> "Blending":
        """The operator that blends only the shots `rows`, in that order, into the same record."""
        live = None if self.live is None else self.live[rows]
        return Blending(self.times[rows], self.dt, self.samples, live, self.length, self.recorded)

    def of_receivers(self, columns: Array) -> "Blending":
        """The operator of the receivers `columns` alone."""
        live = None if self.live is None else self.live[:, columns]
        recorded = None if self.recorded is None or self.recorded[columns].all() else self.recorded[columns]
        return Blending(self.times, self.dt, self.samples, live, self.length, recorded)

    @cached_property
    def fold(self) -> Array:
        """(length,) shots live at each sample, at least 1. Its maximum is the largest eigenvalue of BᴴB."""
        edges = np.zeros(self.length + 1)
        start = self.start[self.fired]
        np.add.at(edges, np.clip(start, 0, self.length), 1)
        np.add.at(edges, np.clip(start + self.samples + self._between[self.fired], 0, self.length), -1)
        return np.maximum(np.cumsum(edges[:-1]), 1).astype(np.float32)

    def _active(self, receivers: int) -> Array:
        if self.live is not None and self.live.shape[1] != receivers:
            raise ValueError(f"expected {self.live.shape[1]} receivers, got {receivers}")
        return self.fired[:, None] & (np.ones((1, receivers), bool) if self.live is None else self.live)


def _delay_filters(fraction: Array) -> Array:
    lag = np.arange(TAPS) - _LEAD - fraction[:, None]
    window = i0(_KAISER_BETA * np.sqrt(np.maximum(1 - (2 * lag / TAPS) ** 2, 0))) / i0(_KAISER_BETA)
    return (np.sinc(lag) * window).astype(np.float32)


# The kernels index only from 0 into slices, and the filter has a fixed length: that lets the compiler unroll the
# taps and vectorise along time. Whole filtered traces go straight to and from the record, with no copy between.


@numba.njit(cache=True, nogil=True, fastmath=True, forceinline=True)
def _correlate(signal: Array, taps: Array, out: Array) -> None:
    """out[i] += Σ taps[k] signal[i + k], in two sums, which halves the wait for each multiply-add."""
    for i in range(len(out)):
        early, late = out[i], np.float32(0)
        for k in range(TAPS // 2):
            early += taps[k] * signal[i + k]
            late += taps[TAPS // 2 + k] * signal[i + TAPS // 2 + k]
        out[i] = early + late


@numba.njit(cache=True, nogil=True, fastmath=True)
def _add(source: Array, target: Array, lag: int) -> None:
    """target[i + lag] += source[i], wherever both exist."""
    first, last = max(0, -lag), min(len(source), len(target) - lag)
    if first < last:
        source, target = source[first:last], target[first + lag : last + lag]
        for i in range(len(source)):
            target[i] += source[i]


@numba.njit(cache=True, nogil=True)
def _blend(data: Array, active: Array, start: Array, between: Array, reversed_taps: Array, blended: Array) -> None:
    shots, receivers, samples = data.shape
    # Delayed traces are a whole number of vectors long; the extra samples get zeros.
    span = -(-(samples + TAPS - 1) // 8) * 8
    padded, delayed = np.zeros(span + TAPS - 1, np.float32), np.zeros(span, np.float32)
    inner = padded[TAPS - 1 :]
    for shot in range(shots):
        first = start[shot] - _LEAD
        for receiver in range(receivers):
            if active[shot, receiver] and between[shot]:
                for i in range(samples):
                    inner[i] = data[shot, receiver, i]
                if 0 <= first <= blended.shape[1] - span:
                    _correlate(padded, reversed_taps[shot], blended[receiver, first : first + span])
                else:
                    delayed[:] = 0
                    _correlate(padded, reversed_taps[shot], delayed)
                    _add(delayed, blended[receiver], first)
            elif active[shot, receiver]:
                _add(data[shot, receiver], blended[receiver], start[shot])


@numba.njit(cache=True, nogil=True)
def _cut(blended: Array, active: Array, start: Array, between: Array, taps: Array, data: Array) -> None:
    shots, receivers, samples = data.shape
    piece = np.zeros(samples + TAPS - 1, np.float32)
    for shot in range(shots):
        first = start[shot] - _LEAD
        for receiver in range(receivers):
            if active[shot, receiver] and between[shot]:
                if 0 <= first <= blended.shape[1] - len(piece):
                    _correlate(blended[receiver, first:], taps[shot], data[shot, receiver])
                else:
                    piece[:] = 0
                    _add(blended[receiver], piece, -first)
                    _correlate(piece, taps[shot], data[shot, receiver])
            elif active[shot, receiver]:
                _add(blended[receiver], data[shot, receiver], -start[shot])
