"""The settings of the pursuit."""

import math
from dataclasses import dataclass

from scenarios.errors import require_positive, require_within

# The Cholesky factor of this many events takes 400 MB.
_MOST_EVENTS = 10_000
# Unless more are asked for, a window gets the paper's count at most. Time goes as the square of it, or faster.
_USUAL_MOST = 1000


@dataclass(frozen=True, kw_only=True)
class PursuitOptions:
    """How events are sought in a window, and when the search ends.

    Attributes:
        window_shots: a lateral window lasts this many firing intervals of one vessel.
        overlap: the least fraction of a window that the next one shares.
        max_moveout: the steepest slope in the slant stack, in seconds from one shot to the next.
        moveout_periods: the same in dominant periods, where `max_moveout` is None.
        envelope_weight: a peak of the slant stack loses up to this share of its standing where the record's envelope
            gives its energy to other shots. 0 goes by the stack alone, and shares the residue equally.
        corridor_periods: the height of the corridor that a wavelet is stacked in, in dominant periods.
        robustness: how strongly traces that misfit an event are discounted in fitting it; 0 for not at all.
        wavelet_atoms: the most Ricker and Ormsby shapes in one wavelet.
        wavelet_floor: a further shape must explain this fraction of the corridor stack's energy.
        residual_norm: stop when the norm of the window's residue, in the data's units, is down to this.
        relative_energy: stop when the residue has this fraction of the window's energy.
        noise_weight: stop, as `residual_norm` does, at this many times the energy of the estimated noise;
            0 ignores the noise.
        max_events: stop after this many events in a window; None sets it from `events_per_period`.
        events_per_period: events allowed for each dominant period of a shot record and each vessel, up to 1,000.
        min_rcond: stop before the reciprocal condition number of the events' Gram matrix falls below this.
        report_every: events a window between two successive estimates.
    """

    window_shots: int = 24
    overlap: float = 0.5
    max_moveout: float | None = None
    moveout_periods: float = 0.6
    envelope_weight: float = 0.6
    corridor_periods: float = 2.0
    robustness: float = 1.0
    wavelet_atoms: int = 8
    wavelet_floor: float = 0.002
    residual_norm: float = 0.0
    relative_energy: float = 1e-4
    noise_weight: float = 1.0
    max_events: int | None = None
    events_per_period: float = 3.5
    min_rcond: float = 1e-9
    report_every: int = 20

    def __post_init__(self) -> None:
        require_positive(self, "max_moveout", "moveout_periods", "events_per_period", "report_every")
        require_within(self, "window_shots", 3)
        require_within(self, "overlap", 0, 0.9)
        require_within(self, "envelope_weight", 0, 0.99)
        require_within(self, "corridor_periods", 0.5, 20)
        require_within(self, "wavelet_atoms", 1, 64)
        require_within(self, "max_events", 1, _MOST_EVENTS)
        require_within(self, "robustness", 0, 100)
        require_within(self, "residual_norm", 0)
        require_within(self, "noise_weight", 0)
        for fraction in ("wavelet_floor", "relative_energy", "min_rcond"):
            require_within(self, fraction, 0, 1)

    def event_limit(self, periods: float) -> int:
        """For a window whose shot records last this many dominant periods in all."""
        return self.max_events or min(math.ceil(self.events_per_period * periods / self.window_shots), _USUAL_MOST)
