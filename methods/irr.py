"""Iterative rank reduction: Cheng and Sacchi (2015), Geophysics."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, windowed_projection
from methods.shared.reducers import Reducer, ReducerName, rising_rank
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class RankReduction(WindowedDescent):
    """Iterative rank reduction of windowed Hankel matrices (Cheng and Sacchi 2015), with tuned defaults.

    Attributes:
        rank: the final rank.
        first_rank: the rank rises from this to `rank` in stages of equal length.
        gate_db: a window's frequency has rank 0 until a level, which falls from the gather's strongest by this much
            over the iterations, reaches its energy. None starts all at `first_rank`, as published.
        reducer: `svd` is exact, `subspace` tracks it at a fraction of the cost, `rqr` projects at random.
        taper_shots: taper windows across shots before the filter too, which makes split and merge adjoint.
        from_pseudo: start from the pseudo-deblended data, not from zero.
        seed: of the reducer's random vectors.
    """

    rank: int = 3
    first_rank: int = 1
    gate_db: float | None = 46.0
    reducer: ReducerName = "subspace"
    taper_shots: bool = False
    from_pseudo: bool = False
    seed: int = 0
    iterations: int = 36
    step: float = 0.9
    momentum: float = 0.6
    add_residual: bool = True
    window_shots: int = 18
    window_samples: int = 64

    search_space: ClassVar[SearchSpace] = {
        "rank": Span(1, 8),
        "gate_db": Span(25.0, 70.0),
        "window_shots": Span(8, 48, log=True),
        "window_samples": Span(16, 128, log=True),
        "step": Span(0.4, 1.4),
        "momentum": Span(0.0, 0.7),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank", "gate_db")
        require_within(self, "seed", 0)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        project = windowed_projection(recording, self, self._ssa_filter, self.taper_shots)
        yield from projected_gradient(recording, project, self, self.from_pseudo)

    def _ssa_filter(self, peak: Peak) -> SpectralFilter:
        reducer = Reducer(self.reducer, self.seed)

        def reduce(spectra: Array, iteration: int) -> Array:
            spectra = reducer.series(spectra, rising_rank(self.first_rank, self.rank, iteration, self.iterations))
            if self.gate_db:
                parts = spectra.view(np.float32)
                squares = np.einsum("wtf,wtf->wf", parts, parts)
                energy = squares[:, ::2] + squares[:, 1::2]
                level = peak.raised_to(energy.max()) * 10 ** (-self.gate_db / 10 * (iteration + 1) / self.iterations)
                spectra *= (energy >= level)[:, None]
            return spectra

        return reduce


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
    gate_db: float | None = None
    reducer: ReducerName = "svd"
    taper_shots: bool = True
    from_pseudo: bool = True
