"""The method: pursue every window of every receiver, then merge."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.omp.claims import Claims
from methods.omp.events import add_explained, event_table
from methods.omp.layout import lateral_windows
from methods.omp.options import PursuitOptions
from methods.omp.pursuit import STOPPING_RULES, Decomposition, pursue
from methods.omp.shapes import Dictionary
from methods.shared.descent import spread_residual
from methods.shared.envelope import Envelope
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
        "moveout_periods": Span(0.25, 1.0, log=True),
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
        envelope = Envelope.from_record(unit) if self.envelope_weight else None
        claims = Claims(unit, envelope, self.envelope_weight) if envelope else None
        tasks = [(receiver, window) for receiver in range(recording.shape[1]) for window in windows]
        found = thread_map(lambda task: pursue(unit, scale, noise, *task, dictionary, self, claims), tasks)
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
            data = explained(step)
            if not self.add_residual:
                return data
            if not self.share_residual:
                return recording.blending.adjoint(recording.residual(data), add_to=data)
            fitted = envelope.following(data / scale, unit.residual(data / scale)) if envelope else None
            return spread_residual(recording, data, self.noise_weight, fitted)

        last = max(len(decomposition.history) for decomposition in found) - 1
        for step in range(last):
            yield Estimate(partial(deblended, step), explained=partial(explained, step))
        notes = _notes(found) | {"windows": len(windows), "dominant_hz": 1 / (dictionary.period * recording.dt)}
        table = event_table(receivers, dictionary, recording.dt, scale)
        yield Estimate(partial(deblended, last), notes, {"events": table}, partial(explained, last))


def _notes(found: list[Decomposition]) -> dict[str, float | str]:
    stops = [decomposition.stop for decomposition in found]
    return {
        "stopping_rule": max(STOPPING_RULES, key=stops.count),
        **{f"stopped_by_{rule}": stops.count(rule) for rule in STOPPING_RULES},
        "events": sum(len(decomposition.runs) for decomposition in found),
    }


@dataclass(frozen=True, kw_only=True)
class PublishedMatrioshkaOmp(MatrioshkaOmp):
    """Matrioshka OMP as published (Shipilova and others 2020): 1,000 events a window, and the whole residue to all."""

    window_shots: int = 20
    max_events: int | None = 1000
    add_residual: bool = True
    share_residual: bool = False
    envelope_weight: float = 0.0
    # The paper gives no value for these.
    overlap: float = 0.5
    max_moveout: float | None = None
    moveout_periods: float = 0.6
    corridor_periods: float = 2.0
    robustness: float = 1.0
    wavelet_atoms: int = 8
    wavelet_floor: float = 0.002
    residual_norm: float = 0.0
    relative_energy: float = 1e-4
    noise_weight: float = 1.0
    events_per_period: float = 5.0
    min_rcond: float = 1e-9
    report_every: int = 20
