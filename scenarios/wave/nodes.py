"""Ocean-bottom nodes: the modelled data set of Cheng and Sacchi (2015)."""

from dataclasses import dataclass

import numpy as np

from scenarios.errors import require_positive
from scenarios.survey import Array
from scenarios.wave.modelled import Modelled, stations


@dataclass(frozen=True, kw_only=True)
class Nodes(Modelled):
    """One vessel over ocean-bottom nodes, modelled with the wave equation (extra `wave`).

    Attributes:
        receivers: nodes. Fewer than the shots are spread evenly along them; more extend the line at both ends.
        source_depth: metres.
        receiver_depth: metres; None for `water_depth`.
    """

    shots: int = 350
    receivers: int = 4
    source_depth: float = 10.0
    receiver_depth: float | None = None
    samples: int = 1250
    depth: float = 2000.0
    water_depth: float = 500.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "shots", "receivers", "source_depth", "receiver_depth")

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.shots, self.receivers, self.samples

    def layout(self) -> tuple[Array, Array, Array]:
        span = max(self.shots, self.receivers)
        node = (2 * np.arange(self.receivers) + 1) * span // (2 * self.receivers)
        shot = np.arange(self.shots) + (span - self.shots) // 2
        return (
            stations(shot * self.spacing, self.source_depth),
            stations(node * self.spacing, self.receiver_depth or self.water_depth),
            np.zeros(self.shots, int),
        )
