"""The method: sort, pick, NMO, median, inverse NMO, and again."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.nmo_median.midpoints import MidpointGather, sort_by_midpoint
from methods.nmo_median.moveout import add_inverse_nmo, arrival_times, nmo
from methods.nmo_median.semblance import pick, semblance
from methods.shared.descent import Descent, projected_gradient
from methods.shared.medians import median_length, require_median_lengths, running_median
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class NmoMedian(Descent):
    """Median filtering of NMO-corrected midpoint gathers, iterated (the baseline of Kumar and others 2015).

    Attributes:
        first_length, length: traces in the median, odd, at the first and the last iteration.
        stretch_mute: samples that NMO stretches by more than this fraction are not filtered, nor used to pick.
        min_velocity, max_velocity, velocities: the range in m/s and the size of the scan, even in slowness.
        gate: seconds over which semblance is summed and picks are smoothed.
        picks: how many times velocities are picked, at even intervals from the first iteration.
        midpoints_per_pick: neighbouring gathers that share one velocity function.
        midpoint_bin: metres; None for half the station spacing.
    """

    first_length: int = 11
    length: int = 3
    stretch_mute: float = 2.0
    min_velocity: float = 1400.0
    max_velocity: float = 5000.0
    velocities: int = 48
    gate: float = 0.04
    picks: int = 3
    midpoints_per_pick: int = 8
    midpoint_bin: float | None = None
    iterations: int = 20
    step: float = 1.4
    add_residual: bool = True

    takes_any_spacing: ClassVar[bool] = True
    search_space: ClassVar[SearchSpace] = {
        "first_length": [5, 7, 9, 11, 15, 21],
        "length": [3, 5, 7],
        "stretch_mute": Span(0.5, 10.0, log=True),
        "step": Span(0.8, 1.5),
        "momentum": Span(0.0, 0.5),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "stretch_mute", "min_velocity", "gate", "picks", "midpoints_per_pick", "midpoint_bin")
        require_within(self, "max_velocity", self.min_velocity)
        require_within(self, "velocities", 1, 1000)
        require_median_lengths(self)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        size = self.midpoints_per_pick
        lines = sort_by_midpoint(recording.geometry, self.midpoint_bin)
        groups = [line[first : first + size] for line in lines for first in range(0, len(line), size)]
        picked: list[Array] = []

        def project(data: Array, iteration: int) -> Array:
            if iteration % -(-self.iterations // self.picks) == 0:
                picked[:] = thread_map(partial(self._pick_slowness, data, recording.dt), groups)
            length = median_length(self.first_length, self.length, iteration, self.iterations)
            thread_map(lambda pair: self._filter(data, *pair, length), zip(groups, picked, strict=True))
            return data

        yield from projected_gradient(recording, project, self)

    def _pick_slowness(self, data: Array, dt: float, group: list[MidpointGather]) -> Array:
        scan = np.linspace(1 / self.max_velocity, 1 / self.min_velocity, self.velocities) / dt
        gate = min(max(round(self.gate / dt), 1), data.shape[2])
        gathers = ((data[gather.shots, gather.receivers], gather.offsets) for gather in group)
        return pick(semblance(gathers, scan, self.stretch_mute, gate), scan, gate)

    def _filter(self, data: Array, group: list[MidpointGather], slowness: Array, length: int) -> None:
        """Only what the median changes goes back through inverse NMO, so interpolation does not blur the rest."""
        for gather in group:
            traces, times = data[gather.shots, gather.receivers], arrival_times(gather.offsets, slowness)
            flat = nmo(traces, times)
            add_inverse_nmo(running_median(flat, length) - flat, times, self.stretch_mute, traces)
            data[gather.shots, gather.receivers] = traces
