"""Two towed sources over one spread, fixed or moving: after Kumar, Wason and Herrmann (2015)."""

from dataclasses import dataclass

import numpy as np

from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array, Geometry, Survey
from scenarios.wave.modelled import Modelled, Velocity, stations


@dataclass(frozen=True, kw_only=True)
class TwoSources(Modelled):
    """The first source's shots, then the second's, all into a fixed spread.

    Attributes:
        shots: of each source. The first fires at every receiver station.
        receiver_depth: metres.
    """

    shots: int = 48
    receiver_depth: float = 10.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "shots", "receiver_depth")

    @property
    def shape(self) -> tuple[int, int, int]:
        return 2 * self.shots, self.shots, self.samples

    def _layout(self, depths: tuple[float, float], lead: float) -> tuple[Array, Array, Array]:
        x = np.arange(self.shots) * self.spacing
        sources = np.concatenate([stations(x, depths[0]), stations(x + lead, depths[1])])
        return sources, stations(x, self.receiver_depth), np.repeat([0, 1], self.shots)


@dataclass(frozen=True, kw_only=True)
class OverUnder(TwoSources):
    """Two sources, one above the other, modelled with the wave equation (extra `wave`).

    Attributes:
        source_depths: of the two sources, in metres.
    """

    source_depths: tuple[float, float] = (8.0, 12.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            len(self.source_depths) == 2 and all(0 < depth < np.inf for depth in self.source_depths),
            "source_depths must be two depths above 0, as in source_depths=[8,12]",
        )

    def layout(self) -> tuple[Array, Array, Array]:
        return self._layout(self.source_depths, 0.0)


@dataclass(frozen=True, kw_only=True)
class Streamer(OverUnder):
    """Over/under sources that tow a streamer, so that no trace has its reciprocal; modelled (extra `wave`).

    Attributes:
        channels: of the streamer, `spacing` apart.
        near_offset: metres from the sources back to the first channel.
    """

    channels: int = 48
    near_offset: float = 100.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "channels", "near_offset")

    @property
    def shape(self) -> tuple[int, int, int]:
        return 2 * self.shots, self.channels, self.samples

    def layout(self) -> tuple[Array, Array, Array]:
        """The receivers are all the stations that the streamer passes."""
        sources, _, vessel = super().layout()
        x = np.arange(1 - self.channels, self.shots) * self.spacing - self.near_offset
        return sources, stations(x, self.receiver_depth), vessel

    def load(self) -> Survey:
        fixed = super().load()
        shot = np.arange(2 * self.shots)[:, None]
        station = shot % self.shots + np.arange(self.channels)[::-1]
        geometry = fixed.geometry
        moving = Geometry(geometry.source_xy, geometry.receiver_xy[station], geometry.vessel)
        return Survey(fixed.data[shot, station], self.dt, moving)


@dataclass(frozen=True, kw_only=True)
class LongOffset(TwoSources):
    """Two sources, one far ahead of the other, over salt, modelled with the wave equation (extra `wave`).

    Attributes:
        lead: metres by which the second source is ahead.
        source_depth: metres.
    """

    lead: float = 1500.0
    source_depth: float = 6.25
    receiver_depth: float = 6.25
    spacing: float = 12.5
    dt: float = 0.006
    peak_hz: float = 12.0
    grid_spacing: float = 12.5
    velocity: Velocity = "salt"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within(self, "lead", 0)
        require_positive(self, "source_depth")

    def layout(self) -> tuple[Array, Array, Array]:
        return self._layout((self.source_depth, self.source_depth), self.lead)
