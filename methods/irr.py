"""Iterative rank reduction: Cheng and Sacchi (2015), Geophysics."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import StepRule, projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, shot_grid, windowed_projection
from methods.shared.hankel import embedding, hankel_shape
from methods.shared.reducers import Reducer, ReducerName, rising_rank
from methods.shared.repair_fields import obeys_repair_fields
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array

# With neither a gate nor a rank, nothing would be reduced.
_UNGATED_RANK = 3
# Time and memory go as the rank, and a block-Hankel matrix gains little from more than this.
_BLOCK_RANK = 10
# The gate stops at a plane wave with this share of the noise's energy: about the largest σ² that noise alone gives.
_FLOOR = 0.4


@dataclass(frozen=True, kw_only=True)
class RankReduction(WindowedDescent):
    """Iterative rank reduction of windowed Hankel matrices (Cheng and Sacchi 2015), with tuned defaults.

    Attributes:
        rank: the most singular values that a matrix keeps; None leaves that to the gate, up to 10 in a window across
            lines, or without a gate takes 3.
        first_rank: the rank rises from this to `rank` in stages of equal length. None leaves the rise to the gate,
            or without one starts from 1.
        gate_db: each singular value σ is scaled by max(1 − level / σ², 0), where the level falls from the receiver's
            strongest by this much over the iterations. None keeps them whole, as published.
        reducer: `svd` is exact, `subspace` tracks it at a fraction of the cost, `rqr` projects at random.
        taper_shots: taper windows across shots before the filter too, which makes split and merge adjoint.
        from_pseudo: start from the pseudo-deblended data, not from zero.
        seed: of the reducer's random vectors.
        noise_weight: scales the estimated noise, which stops the gate and is kept out of the residual; 0 ignores it.
        window_lines: the shot lines in a window, on a shot grid. With more than one, the matrices are block Hankel.
    """

    rank: int | None = None
    first_rank: int | None = None
    gate_db: float | None = 65.0
    reducer: ReducerName = "subspace"
    taper_shots: bool = False
    from_pseudo: bool = False
    seed: int = 0
    noise_weight: float = 1.0
    window_lines: int = 5
    iterations: int = 50
    step: float = 1.2
    momentum: float = 0.7
    add_residual: bool = True
    burst_tilt: float = 0.7
    window_shots: int = 12
    window_samples: int | None = None
    window_periods: float = 4.0

    search_space: ClassVar[SearchSpace] = {
        "gate_db": Span(50.0, 75.0),
        "window_shots": Span(10, 20),
        "window_periods": Span(2.5, 7.0, log=True),
        "step": Span(0.9, 1.4),
        "momentum": Span(0.4, 0.8),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank", "gate_db", "window_lines")
        require_within(self, "seed", 0)
        require_within(self, "noise_weight", 0)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        grid = shot_grid(recording)
        lines = min(self.window_lines, grid[0]) if grid else 1
        # In a matrix of m × n blocks a plane wave's σ² is m n times that of one block, and the noise's about √(m n).
        floor = _FLOOR * self.noise_weight / math.sqrt(math.prod(hankel_shape(lines)))
        project = windowed_projection(recording, self, self._ssa_filter, self.taper_shots, lines, noise_weight=floor)
        yield from projected_gradient(recording, project, self, self.from_pseudo, noise_weight=self.noise_weight)

    def _ssa_filter(self, peak: Peak) -> SpectralFilter:
        reducer = Reducer(self.reducer, self.seed)

        def reduce(spectra: Array, iteration: int) -> Array:
            matrix = embedding(*spectra.shape[1:-1])
            rows, columns = len(matrix.rows), len(matrix.columns)
            most = _BLOCK_RANK if spectra.shape[1] > 1 else columns
            last, level = self.rank or (most if self.gate_db else _UNGATED_RANK), 0.0
            first = self.first_rank or (last if self.gate_db else 1)
            if self.gate_db:
                # A plane wave's σ² is its window's energy times this.
                repeats = rows * columns / len(matrix.shares)
                level = repeats * peak.level(1, 10 ** (-self.gate_db / 10), (iteration + 1) / self.iterations)
            return reducer.series(spectra, rising_rank(first, last, iteration, self.iterations), level)

        return reduce


@dataclass(frozen=True, kw_only=True)
class PublishedRankReduction(RankReduction):
    """Iterative rank reduction as published (Cheng and Sacchi 2015): its windows, ranks, step and exact SVD."""

    iterations: int = 30
    step: float = 1.9
    step_rule: StepRule = "sqrt"
    momentum: float = 0.0
    add_residual: bool = False
    burst_tilt: float = 0.0
    drift: float = 0.0
    window_lines: int = 1
    window_shots: int = 40
    window_samples: int | None = 100
    window_periods: float = 4.0
    overlap: float = 0.25
    padding: float = 1.28
    band_db: float | None = None
    rank: int | None = 8
    first_rank: int | None = 3
    gate_db: float | None = None
    reducer: ReducerName = "svd"
    taper_shots: bool = True
    from_pseudo: bool = True
    seed: int = 0
    noise_weight: float = 1.0
