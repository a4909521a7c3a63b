"""The projected-gradient loop."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from methods.contract import Estimate
from methods.shared.bursts import BurstTilt
from methods.shared.envelope import Envelope
from methods.shared.pace import Pace
from methods.shared.repair_fields import RepairFields
from methods.shared.spectrum import recorded_noise
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

# Takes data and the stage of the schedule, from 0 to `iterations` − 1. That is the iteration, unless `drift` lets some
# stages be skipped. It may overwrite the data, and may keep state between calls.
Projection: TypeAlias = Callable[[Array, int], Array]
# An index of shots and receivers.
Traces: TypeAlias = tuple[Array | slice, Array | int]
StepRule: TypeAlias = Literal["fold", "constant", "sqrt", "envelope"]

# The envelope of a step is taken anew from the estimate after this many iterations.
_RENEWAL = 3


@dataclass(frozen=True, kw_only=True)
class Descent(RepairFields):
    """The options of `projected_gradient`. A method inherits them, and restates the defaults that it changes.

    Attributes:
        step: in units of 1/σmax, so it converges below 2.
        step_rule: `fold` divides by each sample's fold, `constant` by the largest; `sqrt` is `constant` over √k.
            `envelope` gives each shot a part in proportion to its power there, which it takes from the estimate.
        momentum: the fraction of the last change that is carried into the next.
        add_residual: spread what the estimate leaves unexplained back over the shots: equally, or by the envelope.
        burst_tilt: of a burst, a shot is offered this much less at the end of its record than at the start.
            The `envelope` rule has no use for it.
        drift: above 0, the schedule is hurried while the estimate moves less than this (see `Pace`), and `iterations`
            is the most that are run. 0 runs them all.
    """

    iterations: int = 30
    step: float = 1.0
    step_rule: StepRule = "fold"
    momentum: float = 0.0
    add_residual: bool = False
    burst_tilt: float = 0.0
    drift: float = 0.0

    def __post_init__(self) -> None:
        require_positive(self, "iterations")
        require(0 < self.step <= 2, f"step must be above 0 and at most 2, not {self.step}")
        require_within(self, "momentum", 0, 0.99)
        require_within(self, "burst_tilt", 0, 1)
        require_within(self, "drift", 0)
        stable = 2 * (1 + self.momentum) / (1 + 2 * self.momentum)
        require(
            self.step <= stable or self.step_rule == "sqrt",
            f"step={self.step} diverges with momentum={self.momentum}; set step={int(100 * stable) / 100} or less",
        )

    def residual(self, unit: Recording, data: Array, iteration: int) -> Array:
        """b − B d. A method that trusts some of the record less than the rest weighs it here."""
        return unit.residual(data)


def projected_gradient(
    recording: Recording,
    project: Projection,
    options: Descent,
    from_pseudo: bool = False,
    tolerance: float = 0.0,
    noise_weight: float = 0.0,
) -> Iterator[Estimate]:
    """d ← P[d + λ Bᴴ(b − B d)]: equations 14 and 17 of Cheng and Sacchi (2015).

    Starts from zero, or from the pseudo-deblended data. `project` sees (shots, receivers, samples), scaled so
    that the record's largest amplitude is 1. Stops early once the residual's norm is below `tolerance` times the
    record's. `noise_weight` is that of `spread_residual`.
    """
    unit, scale = recording.normalised()
    blending = unit.blending
    envelope = Envelope.from_record(unit) if options.step_rule == "envelope" else None
    step = np.float32(options.step) / (blending.fold if options.step_rule == "fold" else blending.fold.max())
    data = unit.pseudo_deblended() if from_pseudo else np.zeros(unit.shape, np.float32)
    previous = data.copy() if options.momentum else data
    tilt = BurstTilt(unit, 0.0 if envelope else options.burst_tilt)

    def restore(data: Array) -> Array:
        data = data * scale
        return spread_residual(recording, data, noise_weight, envelope) if options.add_residual else data

    pace = Pace(options.iterations, options.drift)
    while (iteration := pace.stage) < options.iterations:
        if envelope and pace.done and pace.done % _RENEWAL == 0:
            envelope = envelope.following(data, options.residual(unit, data, iteration))
        if options.momentum:
            # d + m (d − previous), made in the buffer that is no longer needed.
            previous -= data
            previous *= -options.momentum
            previous += data
            data, previous = previous, data
        residual = options.residual(unit, data, iteration)
        if tolerance and iteration and np.linalg.norm(residual) < tolerance * np.linalg.norm(unit.blended):
            yield Estimate(partial(restore, data))
            return
        step_energy = float(np.sum(np.square(residual) / blending.fold)) if options.drift else 0.0
        if envelope:
            data += envelope.rough_shares(np.float32(options.step) * residual)
        else:
            residual *= step / np.float32(np.sqrt(iteration + 1)) if options.step_rule == "sqrt" else step
            blending.adjoint(residual, add_to=data)
            tilt.withhold(data, residual)
        del residual  # The projection is where memory peaks.
        data = np.ascontiguousarray(project(data, iteration), np.float32)
        pace.advance(data, step_energy)
        yield Estimate(partial(restore, data))


def spread_residual(
    recording: Recording, data: Array, noise_weight: float = 0.0, envelope: Envelope | None = None
) -> Array:
    """Share each unexplained sample among the traces live at it, in place: the nearest fit to the record.

    They get equal parts, or parts in proportion to `envelope`.
    The share of the residual's power that `noise_weight` times the estimated noise accounts for is held back.
    """
    blending = recording.blending
    residual = recording.residual(data)
    if noise_weight and residual.any():
        unit, scale = recording.normalised()
        power = np.mean(np.square(residual[residual != 0] / scale, dtype=float))
        residual *= np.float32(max(1 - noise_weight * recorded_noise(unit) / power, 0))
    if envelope:
        return np.add(data, envelope.shares(residual), out=data)
    # Unlike `fold`, this leaves out dead traces, and counts in part a sample that a shot covers in part.
    sharers = np.maximum(blending.forward(np.ones_like(data)), 1)
    return blending.adjoint(residual / sharers, add_to=data)


def per_gather(recording: Recording, make: Callable[[tuple[int, int]], Projection]) -> Projection:
    """Project each vessel's common-receiver gather on its own, in parallel.

    `make` takes a gather's (shots, samples) and returns that gather's projection.
    """
    _, receivers, samples = recording.shape
    return in_parts(
        [
            ((_as_slice(shots), receiver), make((len(shots), samples)))
            for shots in recording.geometry.gathers
            for receiver in range(receivers)
        ]
    )


def in_parts(parts: Sequence[tuple[Traces, Projection]]) -> Projection:
    """Give each set of traces, which must not overlap, to its own projection, in parallel."""

    def project(data: Array, iteration: int) -> Array:
        def project_one(part: tuple[Traces, Projection]) -> None:
            traces, projection = part
            data[traces] = projection(np.ascontiguousarray(data[traces]), iteration)

        thread_map(project_one, parts)
        return data

    return project


def _as_slice(shots: Array) -> Array | slice:
    return slice(shots[0], shots[-1] + 1) if shots[-1] - shots[0] + 1 == len(shots) else shots
