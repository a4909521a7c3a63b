"""The median filter across shots, iterated: the commonest baseline in papers on deblending."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import Descent, StepRule, per_gather, projected_gradient
from methods.shared.fx import shot_grid
from methods.shared.medians import median_length, require_median_lengths, running_median
from methods.shared.repair_fields import obeys_repair_fields
from scenarios import Recording
from scenarios.errors import require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class MedianFilter(Descent):
    """A running median across the shots of each receiver's gather, in the shared loop. It favours flat events.

    Attributes:
        first_length, length: shots in the median, odd, at the first and the last iteration.
        noise_weight: scales the estimated noise, which is kept out of the residual; 0 ignores it.
    """

    first_length: int = 13
    length: int = 3
    noise_weight: float = 1.0
    iterations: int = 8
    step_rule: StepRule = "envelope"
    add_residual: bool = True

    search_space: ClassVar[SearchSpace] = {
        "first_length": [5, 9, 13, 17, 21],
        "length": [3, 5],
        "step": Span(0.6, 1.4),
        "iterations": Span(4, 20),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_median_lengths(self)
        require_within(self, "noise_weight", 0)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        lines, _ = shot_grid(recording) or (1, None)

        def keep_medians(gather: Array, iteration: int) -> Array:
            length = median_length(self.first_length, self.length, iteration, self.iterations)
            for line in gather.reshape(lines, -1, gather.shape[1]):
                line[:] = running_median(line, length)
            return gather

        project = per_gather(recording, lambda _: keep_medians)
        yield from projected_gradient(recording, project, self, noise_weight=self.noise_weight)
