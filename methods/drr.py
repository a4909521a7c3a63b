"""Damped rank reduction: Huang, Wang, Chen, Li and Gan (2016), Geophysics."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import StepRule, projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, windowed_projection
from methods.shared.reducers import Reducer, rising_rank
from methods.shared.repair_fields import obeys_repair_fields
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class DampedRankReduction(WindowedDescent):
    """Rank reduction of windowed Hankel matrices, with damped singular values (Huang and others 2016).

    Each singular value σ that is kept is scaled by 1 − (δ / σ)ᴷ, where δ is the largest that is dropped.

    Attributes:
        rank: how many singular values a matrix keeps in the end.
        first_rank: the rank rises from this to `rank` in stages of equal length.
        damping: the power K. The higher it is, the nearer the result is to plain truncation.
        window_lines: the shot lines in a window, on a shot grid. With more than one, the matrices are block Hankel.
        reducer: `svd` is exact, and `subspace` tracks it at a fraction of the cost.
        seed: of the reducer's random vectors.
        noise_weight: scales the estimated noise, which is kept out of the residual; 0 ignores it.
    """

    rank: int = 4
    first_rank: int = 1
    damping: float = 1.5
    window_lines: int = 5
    reducer: Literal["svd", "subspace"] = "subspace"
    seed: int = 0
    noise_weight: float = 1.0
    step: float = 1.3
    step_rule: StepRule = "envelope"
    momentum: float = 0.6
    add_residual: bool = True
    window_shots: int = 16
    window_samples: int | None = None

    search_space: ClassVar[SearchSpace] = {
        "rank": Span(2, 6),
        "damping": Span(1.0, 5.0, log=True),
        "window_shots": Span(12, 28),
        "window_periods": Span(2.5, 7.0, log=True),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank", "damping", "window_lines")
        require_within(self, "seed", 0)
        require_within(self, "noise_weight", 0)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        project = windowed_projection(recording, self, self._filter, taper_shots=False, window_lines=self.window_lines)
        yield from projected_gradient(recording, project, self, noise_weight=self.noise_weight)

    def _filter(self, _: Peak) -> SpectralFilter:
        reducer = Reducer(self.reducer, self.seed)

        def reduce(spectra: Array, iteration: int) -> Array:
            rank = rising_rank(self.first_rank, self.rank, iteration, self.iterations)
            return reducer.series(spectra, rank, damping=self.damping)

        return reduce
