"""The method: which matrices, at which rank."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.layouts import midpoint_offset
from methods.shared.slices import BasisPursuit, Slices
from methods.spglr.solver import minimise_nuclear_norm
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class SpgLr(BasisPursuit):
    """Factorised nuclear-norm minimisation of midpoint-offset slices (Kumar, Wason and Herrmann 2015).

    Attributes:
        rank: of the factors at the highest frequency solved.
        first_rank: at the lowest; the rank rises linearly between the two, and never exceeds `rank`.
        hss_levels: how many times the source-receiver matrix is partitioned; 0 for none. The blocks of a slice share
            one τ and one ε, where the paper solves each block alone.
        reciprocity: a trace and the one with source and receiver exchanged are one unknown. A fixed spread then
            records each unknown twice; a streamer has no such pairs.
        seed: of the starting factors.
    """

    iterations: int = 250
    rank: int = 40
    first_rank: int = 10
    hss_levels: int = 0
    reciprocity: bool = True
    seed: int = 0

    search_space: ClassVar[SearchSpace] = {
        "rank": Span(4, 60, log=True),
        "first_rank": Span(2, 20, log=True),
        "hss_levels": [0, 1, 2],
        "tolerance": Span(0.003, 0.1, log=True),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank")
        require_within(self, "hss_levels", 0, 8)
        require_within(self, "seed", 0)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        slices = Slices(recording, self.tolerance, self.noise_weight)
        layout = midpoint_offset(recording.geometry, self.hss_levels, self.reciprocity)
        ranks = self.ranks(slices.frequencies)

        def solve(run: Array) -> Iterator[Array]:
            for number in run:
                blending = layout.cells, slices.phases[number], slices.records.record
                rng = np.random.default_rng([self.seed, slices.band[number]])
                blended, misfit = slices.blended[number], slices.misfits[number]
                yield minimise_nuclear_norm(
                    blended, blending, layout.shapes, ranks[number], misfit, self.iterations, rng
                )

        yield slices.separate(solve, layout.cells, self.add_residual)

    def ranks(self, frequencies: Array) -> Array:
        """The rank at each of `frequencies`, which ascend."""
        rise = (frequencies - frequencies[:1]) / np.maximum(frequencies[-1:] - frequencies[:1], 1e-9)
        return np.rint(np.interp(rise, [0, 1], [min(self.first_rank, self.rank), self.rank])).astype(int)


@dataclass(frozen=True, kw_only=True)
class PublishedSpgLr(SpgLr):
    """SPG-LR as published (Kumar, Wason and Herrmann 2015): two levels of HSS, and its over/under ranks."""

    iterations: int = 250
    rank: int = 40
    first_rank: int = 10
    hss_levels: int = 2
    reciprocity: bool = True
    add_residual: bool = False
    # The paper gives no value for these.
    tolerance: float = 0.02
    noise_weight: float = 1.0
    seed: int = 0
