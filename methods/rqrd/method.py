"""The method: which matrices it reduces, and to what rank."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, NotApplicable, SearchSpace, Span
from methods.rqrd.line_search import LineSearch
from methods.rqrd.slices import slice_projection
from methods.shared.descent import Projection, StepRule, per_gather, projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, gated, shot_grid, windowed_projection
from methods.shared.hankel import hankel_shape
from methods.shared.reducers import Reducer, ReducerName, rising_rank
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.spectrum import recorded_band
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

# A window's slice needs this many lines, and shots on each, for a low rank to say more than a line's Hankel matrix.
_LEAST_SIDE = 6
# Without a `rank`, whole slices get the grid's shorter side over this.
_SIDE_PER_RANK = 7
# On a narrower grid than this, that rank is too low for all the events of a whole record.
_WIDE_GRID = 40
# Without a `rank`, windows start from this one. One random vector keeps too little of even a single event.
_FIRST_WINDOW_RANK = 2
# The gate stops at this share of the noise's energy, part of which the rank reduction has already removed.
_FLOOR = 0.3


@dataclass(frozen=True, kw_only=True)
class RandomisedQr(WindowedDescent):
    """Rank reduction by randomised QR (Cheng and Sacchi 2015), in windows and with tuned defaults.

    A shot grid's frequency slices are reduced in windows, or whole as published. Without a grid it reduces windows'
    Hankel matrices, which the paper never proposed. Whole slices and the line search do worse under the `envelope`
    step rule, and take `constant` in its place.

    Attributes:
        rank: the final rank; for `rqr`, the number p of random vectors. None takes a seventh of a whole slice's
            shorter side, and in windows rises to `rank_share`.
        first_rank: the rank rises from this to `rank` in stages of equal length; None keeps a given `rank` fixed.
        reducer: `rqr` as published; `svd` is exact; `subspace` tracks the SVD at the cost of `rqr`.
        tolerance: stop once the residual's norm is below this fraction of the record's.
        seed: of the random vectors.
        whole_slices: reduce a grid's slices whole, and ignore the window options. None does so if `rank` is given,
            or if the grid is at least 40 shots each way and `step_rule` is not `envelope`.
        rank_share: without a `rank`, a window's final rank as a share of its matrix's shorter side.
        window_lines: the shot lines in a window of a grid.
        gate_db: weak windows are damped under a level that falls by this much; None damps nothing.
        noise_weight: scales the estimated noise, which stops that level and is kept out of the residual; 0 ignores it.
        line_search: stretch each step to the misfit's curvature, and restart the momentum when it points uphill.
    """

    rank: int | None = None
    first_rank: int | None = None
    reducer: ReducerName = "rqr"
    tolerance: float = 0.0
    seed: int = 0
    whole_slices: bool | None = None
    rank_share: float = 0.5
    window_lines: int = 12
    gate_db: float | None = None
    noise_weight: float = 1.0
    line_search: bool = False
    iterations: int = 80
    step: float = 1.8
    step_rule: StepRule = "envelope"
    add_residual: bool = True
    burst_tilt: float = 0.7
    window_shots: int = 16
    window_samples: int | None = None
    window_periods: float = 5.0

    search_space: ClassVar[SearchSpace] = {
        "rank_share": Span(0.3, 0.7),
        "window_shots": Span(10, 40, log=True),
        "window_periods": Span(3.0, 8.0, log=True),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank", "window_lines", "gate_db")
        require_within(self, "tolerance", 0, 1)
        require_within(self, "rank_share", 0.01, 1)
        require_within(self, "seed", 0)
        require_within(self, "noise_weight", 0)
        require(
            not self.line_search or self.reducer != "rqr",
            "line_search diverges on fresh random vectors; add reducer=subspace, or choose method=rqrd_fast",
        )

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        project, options = self._projection(recording), self
        if self.step_rule == "envelope" and (self.line_search or self._takes_whole(shot_grid(recording))):
            options = replace(options, step_rule="constant")
        if self.line_search:
            project = LineSearch(project, self.momentum, longest=float(recording.blending.fold.max()))
            options = replace(options, momentum=0.0)
        # The envelope's first step shares the record out far better than cutting it does.
        from_pseudo = options.step_rule != "envelope"
        yield from projected_gradient(recording, project, options, from_pseudo, self.tolerance, self.noise_weight)

    def _projection(self, recording: Recording) -> Projection:
        grid = shot_grid(recording)
        if grid and self._takes_whole(grid):
            band = recorded_band(recording, self.band_db)
            last = self.rank or max(min(grid) // _SIDE_PER_RANK, 1)
            rank = partial(rising_rank, self.first_rank or last, last, iterations=self.iterations)
            reducer = partial(Reducer, self.reducer, self.seed)
            return per_gather(recording, lambda shape: slice_projection(grid, shape[1], band, reducer, rank))
        lines = self.window_lines if grid and min(*grid, self.window_lines) >= _LEAST_SIDE else None
        return windowed_projection(
            recording,
            self,
            self._window_filter,
            taper_shots=False,
            window_lines=lines,
            noise_weight=_FLOOR * self.noise_weight,
        )

    def _takes_whole(self, grid: tuple[int, int] | None) -> bool:
        if grid and self.whole_slices is None:
            return self.rank is not None or (min(grid) >= _WIDE_GRID and self.step_rule != "envelope")
        return bool(grid and self.whole_slices)

    def _window_rank(self, side: int, iteration: int) -> int:
        last = self.rank or max(min(round(self.rank_share * side), side - 1), 1)
        return rising_rank(self.first_rank or self.rank or _FIRST_WINDOW_RANK, last, iteration, self.iterations)

    def _window_filter(self, peak: Peak) -> SpectralFilter:
        reducer = Reducer(self.reducer, self.seed)

        def reduce(spectra: Array, iteration: int) -> Array:
            windows, *sides, frequencies = spectra.shape
            if len(sides) == 1:
                spectra = reducer.series(spectra, self._window_rank(hankel_shape(sides[0])[1], iteration))
            else:
                matrices = np.ascontiguousarray(np.moveaxis(spectra, -1, 1)).reshape(-1, *sides)
                matrices = reducer.matrices(matrices, self._window_rank(min(sides), iteration))
                spectra[:] = np.moveaxis(matrices.reshape(windows, frequencies, *sides), 1, -1)
            return spectra

        return gated(reduce, peak, self.gate_db, self.iterations)


@dataclass(frozen=True, kw_only=True)
class PublishedRandomisedQr(RandomisedQr):
    """rQRd as published (Cheng and Sacchi 2015): whole slices of a shot grid, fresh random vectors and a fixed rank."""

    whole_slices: bool | None = True
    reducer: ReducerName = "rqr"
    first_rank: int | None = None
    line_search: bool = False
    step_rule: StepRule = "constant"
    momentum: float = 0.0
    add_residual: bool = False
    burst_tilt: float = 0.0
    drift: float = 0.0
    noise_weight: float = 0.0
    # The paper gives no value for these.
    rank: int | None = None
    iterations: int = 80
    step: float = 1.8
    tolerance: float = 0.0
    band_db: float | None = 45.0
    seed: int = 0
    # Whole slices do not use these.
    rank_share: float = 0.6
    gate_db: float | None = None
    window_lines: int = 12
    window_shots: int = 20
    window_samples: int | None = 32
    window_periods: float = 4.0
    overlap: float = 0.5
    padding: float = 1.5

    search_space: ClassVar[SearchSpace] = {"rank": Span(2, 40, log=True), "step": Span(1.0, 2.0)}

    def _projection(self, recording: Recording) -> Projection:
        if self.whole_slices and not shot_grid(recording):
            raise NotApplicable("needs a grid of shots from one vessel; method=rqrd also takes a line")
        return super()._projection(recording)
