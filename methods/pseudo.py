"""The baseline."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from methods.contract import Estimate
from scenarios import Recording


@dataclass(frozen=True)
class PseudoDeblending:
    """No separation: the record cut at the firing times, which is the adjoint of blending."""

    takes_any_spacing: ClassVar[bool] = True

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        yield Estimate(recording.pseudo_deblended())
