"""The method: which loop runs, on which windows, with which rank rule."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any, ClassVar

import numpy as np
from scipy import fft

from methods.adaptive_ssa.angle_rule import AngleReducer
from methods.adaptive_ssa.frequency_loop import Predictor, predict_and_subtract
from methods.contract import Estimate, NotApplicable, SearchSpace, Span
from methods.shared.descent import Descent, Projection, StepRule, per_gather, projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, gated, shot_grid, windowed_projection
from methods.shared.records import RecordSpectra
from methods.shared.reducers import Reducer, ReducerName, rising_rank
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.spectrum import recorded_band
from methods.shared.windows import Windows
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

# In the frequency loop a trace is as long as its record. Beyond this many shot records, that freedom costs quality.
_LONGEST_RECORD = 2.5
# Zeros after a trace, which keep what the filter spreads past its end from wrapping round.
_PADDING = 32
# The gate stops at this share of the noise's energy, part of which the reduction has already removed.
_FLOOR = 0.5


@dataclass(frozen=True, kw_only=True)
class AdaptiveSsa(Descent):
    """SSA with each Hankel matrix's rank chosen from its singular values (Xue and others 2020), with tuned defaults.

    Attributes:
        rank: None lets the angle rule choose; a number is the fixed-rank baseline.
        rising: the baseline whose rank rises from 1 to `rank` in stages of equal length.
        first_angle, last_angle: degrees that a singular value must stand above the rest, at the first and the last
            iteration; 45 is level with them.
        hold: iterations between two rises of a matrix's rank.
        max_rank: the most that the rule may choose. It also stays under the columns of a window's Hankel matrix.
        window_shots: the width of a window, cut to the gather where that is smaller.
        window_samples: a number makes the windows local and this long, and the loop runs in time.
        window_periods: without `window_samples`, the length of local windows in the record's mean periods, used
            where the frequency loop cannot run: where records overlap, or with the `envelope` step rule, which works
            in time. None keeps traces whole there too.
        gate_db: weak local windows are damped under a level that falls by this much; None damps nothing.
        noise_weight: scales the estimated noise, which stops that level and is kept out of the residual; 0 ignores it.
        overlap: the least fraction of a window that its neighbour shares.
        band_db: the highest frequencies, which together lie this far below the record's energy, are set to zero;
            None keeps all.
        reducer: `svd` is exact, `subspace` tracks it at a fraction of the cost; `rqr` needs a `rank`.
        seed: of the reducer's random vectors.
    """

    rank: int | None = None
    rising: bool = False
    first_angle: float = 75.0
    last_angle: float = 67.0
    hold: int = 1
    max_rank: int = 10
    window_shots: int = 22
    window_samples: int | None = None
    window_periods: float | None = 5.0
    gate_db: float | None = 85.0
    noise_weight: float = 1.0
    overlap: float = 0.5
    band_db: float | None = 60.0
    reducer: ReducerName = "subspace"
    seed: int = 0
    iterations: int = 30
    step: float = 1.4
    step_rule: StepRule = "envelope"
    momentum: float = 0.3
    add_residual: bool = True
    burst_tilt: float = 0.7

    search_space: ClassVar[SearchSpace] = {
        "first_angle": Span(68.0, 82.0),
        "last_angle": Span(60.0, 72.0),
        "hold": Span(1, 5),
        "max_rank": Span(5, 12),
        "window_shots": Span(14, 34),
        "window_periods": Span(2.5, 7.0, log=True),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        self._local_windows()
        require_positive(self, "rank", "hold", "max_rank", "gate_db")
        require_within(self, "seed", 0)
        require_within(self, "noise_weight", 0)
        for angle in ("first_angle", "last_angle"):
            require_within(self, angle, 45, 89)
        require(self.rank or not self.rising, "rising=true needs the rank to rise to; set rank too")
        require(
            self.rank or self.reducer != "rqr", "reducer=rqr finds no singular values to choose a rank by; set rank"
        )

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        band = recorded_band(recording, self.band_db)
        adaptive: list[AngleReducer] = []

        def ssa_filter() -> SpectralFilter:
            if self.rank is not None:
                return self._baseline_filter(self.rank)
            adaptive.append(reducer := AngleReducer(self.reducer == "svd", self.seed, self.max_rank))
            angles = np.linspace(self.first_angle, self.last_angle, self.iterations)
            return lambda series, done: reducer.series(series, angles[done], done > 0 and done % self.hold == 0)

        def predictor() -> Predictor:
            return self._in_spatial_windows(ssa_filter(), shot_grid(recording))

        def local_filter(peak: Peak) -> SpectralFilter:
            return gated(ssa_filter(), peak, self.gate_db, self.iterations)

        if self.window_samples is None and self.step_rule != "envelope" and (records := _short_records(recording)):
            loop, estimates = (
                "frequency",
                predict_and_subtract(recording, records, band, predictor, self, self.noise_weight),
            )
        else:
            if self.window_samples or self.window_periods:
                windows, floor = self._local_windows(), _FLOOR * self.noise_weight
                project = windowed_projection(recording, windows, local_filter, taper_shots=False, noise_weight=floor)
            else:
                project = per_gather(recording, lambda _: _on_traces(predictor(), band))
            loop, estimates = "time", projected_gradient(recording, project, self, noise_weight=self.noise_weight)
        for done, estimate in enumerate(estimates, 1):
            notes: dict[str, float | str] = {"loop": loop}
            if adaptive and done == self.iterations:
                ranks = np.concatenate([reducer.ranks for reducer in adaptive])
                notes |= {"mean_rank": float(ranks.mean()), "highest_rank": int(ranks.max())}
            yield replace(estimate, notes=notes)

    def _baseline_filter(self, rank: int) -> SpectralFilter:
        reducer, first = Reducer(self.reducer, self.seed), 1 if self.rising else rank
        return lambda series, done: reducer.series(series, rising_rank(first, rank, done, self.iterations))

    def _in_spatial_windows(self, ssa_filter: SpectralFilter, grid: tuple[int, int] | None) -> Predictor:
        """Windows stay on one shot line, and treat a spectrum's real and imaginary parts as a trace's samples."""

        def predict(spectra: Array, iteration: int) -> Array:
            parts = spectra.view(np.float32)
            windows = _spatial_windows((*(grid or (1, len(parts))), parts.shape[1]), self.window_shots, self.overlap)
            series = ssa_filter(windows.split(parts)[:, 0].view(np.complex64), iteration)
            return windows.merge(series.view(np.float32)[:, None]).reshape(parts.shape).view(np.complex64)

        return predict

    def _local_windows(self) -> WindowedDescent:
        shared = {field.name: getattr(self, field.name, None) for field in fields(WindowedDescent)}
        given: dict[str, Any] = {
            name: value for name, value in shared.items() if value is not None or name in ("band_db", "window_samples")
        }
        return WindowedDescent(**given)


@cache
def _spatial_windows(shape: tuple[int, int, int], shots: int, overlap: float) -> Windows:
    return Windows(shape, (1, shots, shape[2]), (0, int(overlap * shots), 0), (False, False, False))


def _short_records(recording: Recording) -> RecordSpectra | None:
    try:
        records = RecordSpectra(recording)
    except NotApplicable:
        return None
    return records if records.size <= _LONGEST_RECORD * records.samples else None


def _on_traces(predict: Predictor, band: float) -> Projection:
    """For the general operator, which works in time: an FFT of whole traces on each side of `predict`."""

    def project(gather: Array, iteration: int) -> Array:
        samples = gather.shape[1]
        size = fft.next_fast_len(samples + _PADDING, real=True)
        spectra = np.ascontiguousarray(fft.rfft(gather, size)[:, : int(band * size) + 1])
        return fft.irfft(predict(spectra, iteration), size)[:, :samples]

    return project


@dataclass(frozen=True, kw_only=True)
class PublishedAdaptiveSsa(AdaptiveSsa):
    """Adaptive-rank SSA as published (Xue and others 2020): whole traces, in a plain loop. The rank rule is ours."""

    window_samples: int | None = None
    window_periods: float | None = None
    rank: int | None = None
    rising: bool = False
    gate_db: float | None = None
    noise_weight: float = 0.0
    step_rule: StepRule = "fold"
    momentum: float = 0.0
    add_residual: bool = True
    burst_tilt: float = 0.0
    drift: float = 0.0
    # Our copy of the paper gives no value for these.
    first_angle: float = 70.0
    last_angle: float = 60.0
    hold: int = 1
    max_rank: int = 10
    window_shots: int = 28
    overlap: float = 0.5
    band_db: float | None = 50.0
    reducer: ReducerName = "subspace"
    seed: int = 0
    iterations: int = 30
    step: float = 1.4
