"""The method: pursue every window of every receiver, then merge."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.omp.events import add_explained, event_table
from methods.omp.layout import lateral_windows
from methods.omp.options import PursuitOptions
from methods.omp.pursuit import STOPPING_RULES, Decomposition, pursue
from methods.omp.shapes import Dictionary
from methods.shared.descent import spread_residual
from methods.shared.spectrum import recorded_noise
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class MatrioshkaOmp(PursuitOptions):
    """Matrioshka OMP: the record as a sum of curved events, each of one vessel (Shipilova and others 2020).

    Attributes:
        add_residual: add the residue to the explained signal.
        share_residual: divide the residue among the shots live at each sample, less the estimated noise's share;
            False gives each the whole of it.
    """

    add_residual: bool = True
    share_residual: bool = True

    takes_any_spacing: ClassVar[bool] = True
    search_space: ClassVar[SearchSpace] = {
        "window_shots": Span(12, 32),
        "max_moveout": Span(0.01, 0.04, log=True),
        "corridor_periods": Span(1.5, 3.5),
        "events_per_period": Span(3.0, 8.0, log=True),
    }

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        """Windows are pursued to their end one by one, which bounds the memory; the estimates then replay them."""
        unit, scale = recording.normalised()
        windows = lateral_windows(recording, self.window_shots, self.overlap)
        recorded = recording.blending.recorded
        known = unit.blended if recorded is None else unit.blended * recorded
        dictionary = Dictionary.from_record(known, self.corridor_periods)
        noise = self.noise_weight * recorded_noise(unit)
        tasks = [(receiver, window) for receiver in range(recording.shape[1]) for window in windows]
        found = thread_map(lambda task: pursue(unit, scale, noise, *task, dictionary, self), tasks)
        receivers = [found[first : first + len(windows)] for first in range(0, len(found), len(windows))]

        def explained(step: int) -> Array:
            data = np.zeros(recording.shape, np.float32)

            def merge(receiver: int) -> None:
                for decomposition in receivers[receiver]:
                    add_explained(data[:, receiver], decomposition, step, dictionary)

            thread_map(merge, range(len(receivers)))
            data *= scale
            return data

        def deblended(step: int) -> Array:
            return self._with_residue(recording, explained(step))

        last = max(len(decomposition.history) for decomposition in found) - 1
        for step in range(last):
            yield Estimate(partial(deblended, step), explained=partial(explained, step))
        notes = _notes(found) | {"windows": len(windows), "dominant_hz": 1 / (dictionary.period * recording.dt)}
        table = event_table(receivers, dictionary, recording.dt, scale)
        yield Estimate(partial(deblended, last), notes, {"events": table}, partial(explained, last))

    def _with_residue(self, recording: Recording, data: Array) -> Array:
        if not self.add_residual:
            return data
        if self.share_residual:
            return spread_residual(recording, data, self.noise_weight)
        return recording.blending.adjoint(recording.residual(data), add_to=data)


def _notes(found: list[Decomposition]) -> dict[str, float | str]:
    stops = [decomposition.stop for decomposition in found]
    return {
        "stopping_rule": max(STOPPING_RULES, key=stops.count),
        **{f"stopped_by_{rule}": stops.count(rule) for rule in STOPPING_RULES},
        "events": sum(len(decomposition.runs) for decomposition in found),
    }
