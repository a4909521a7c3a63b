"""The baseline that knows amplitudes and nothing of waveforms."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.envelope import Envelope, local_power
from scenarios import Recording
from scenarios.errors import require_positive


@dataclass(frozen=True, kw_only=True)
class EnvelopeSharing:
    """The record shared in proportion to each shot's power: the floor for a method that claims to use coherence.

    It starts from a power that fades with time, and takes each next one from the last estimate.

    Attributes:
        iterations: how often the power is taken anew.
        window_shots: the power is a mean over this many shots,
        window_parts: and over one of this many parts of a trace.
    """

    iterations: int = 12
    window_shots: int = 9
    window_parts: int = 25

    search_space: ClassVar[SearchSpace] = {
        "iterations": Span(4, 24),
        "window_shots": Span(5, 21),
        "window_parts": Span(10, 60, log=True),
    }

    def __post_init__(self) -> None:
        require_positive(self, "iterations", "window_shots", "window_parts")

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        unit, scale = recording.normalised()
        data = Envelope.fading(unit).shares(unit.blended)
        for _ in range(self.iterations):
            power = local_power(unit, data, self.window_shots, self.window_parts)
            data = Envelope(unit, power).shares(unit.blended)
            yield Estimate(data * scale)
