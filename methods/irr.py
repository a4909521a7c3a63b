"""Iterative rank reduction: Cheng and Sacchi (2015), Geophysics."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import projected_gradient
from methods.shared.fx import SpectralFilter, WindowedDescent, windowed_projection
from methods.shared.reducers import Reducer, ReducerName, rising_rank
from scenarios import Recording
from scenarios.errors import require_positive, require_within


@dataclass(frozen=True, kw_only=True)
class RankReduction(WindowedDescent):
    """Iterative rank reduction of windowed Hankel matrices (Cheng and Sacchi 2015), with tuned defaults.

    Attributes:
        rank: the final rank.
        first_rank: the rank rises from this to `rank` in stages of equal length.
        reducer: `svd` is exact, `subspace` tracks it at a fraction of the cost, `rqr` projects at random.
        taper_shots: taper windows across shots before the filter too, which makes split and merge adjoint.
        from_pseudo: start from the pseudo-deblended data, not from zero.
        seed: of the reducer's random vectors.
    """

    rank: int = 2
    first_rank: int = 1
    reducer: ReducerName = "subspace"
    taper_shots: bool = False
    from_pseudo: bool = False
    seed: int = 0
    iterations: int = 24
    step: float = 0.6
    momentum: float = 0.6
    add_residual: bool = True
    window_shots: int = 12
    window_samples: int = 64

    search_space: ClassVar[SearchSpace] = {
        "rank": Span(1, 8),
        "window_shots": Span(8, 48, log=True),
        "window_samples": Span(16, 128, log=True),
        "step": Span(0.4, 1.6),
        "momentum": Span(0.0, 0.7),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank")
        require_within(self, "seed", 0)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        def ssa_filter() -> SpectralFilter:
            reducer = Reducer(self.reducer, self.seed)
            return lambda spectra, iteration: reducer.series(
                spectra, rising_rank(self.first_rank, self.rank, iteration, self.iterations)
            )

        project = windowed_projection(recording, self, ssa_filter, self.taper_shots)
        yield from projected_gradient(recording, project, self, self.from_pseudo)


@dataclass(frozen=True, kw_only=True)
class PublishedRankReduction(RankReduction):
    """Iterative rank reduction as published (Cheng and Sacchi 2015): its windows, ranks, step and exact SVD."""

    iterations: int = 30
    step: float = 1.9
    step_rule: Literal["fold", "constant", "sqrt"] = "sqrt"
    momentum: float = 0.0
    add_residual: bool = False
    window_shots: int = 40
    window_samples: int = 100
    overlap: float = 0.25
    padding: float = 1.28
    band_db: float | None = None
    rank: int = 8
    first_rank: int = 3
    reducer: ReducerName = "svd"
    taper_shots: bool = True
    from_pseudo: bool = True
