"""The method: which images are sparse, and what weights their coefficients."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from methods.contract import Estimate, NotApplicable, SearchSpace, Span
from methods.curvelet.pareto import by_spgl1
from methods.curvelet.problem import Problem, coefficient_power
from methods.curvelet.shrinkage import by_shrinkage
from methods.curvelet.thresholding import thresholding_projection
from methods.shared.curvelet_frame import CurveletFrame
from methods.shared.descent import Descent, StepRule, projected_gradient, spread_residual
from methods.shared.fx import Peak, require_falling_threshold
from methods.shared.layouts import MatrixLayout, image_rows, source_channel
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.slices import BasisPursuit, Slices, blend_slice, cut_slice
from methods.shared.spectrum import recorded_noise
from methods.shared.stations import live_traces
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import require, require_within
from scenarios.survey import Array

Solver: TypeAlias = Literal["threshold", "shrinkage", "spgl1"]
Domain: TypeAlias = Literal["auto", "frequency", "time"]

# Weights pass from slice to slice along a run of about this many; runs are independent, and go in parallel.
_RUN = 40
# What is left of a slice's say in the weights, one slice later.
_RETAINED = 0.8
# Free cells beyond the data, so that the periodic transform does not join opposite edges.
_MARGIN = 4
# The shared loop works in time, so on frequency slices `shrinkage` stands in for `threshold`.
_SOLVERS = {"shrinkage": by_shrinkage, "spgl1": by_spgl1, "threshold": by_shrinkage}


@dataclass(frozen=True, kw_only=True)
class Curvelet(BasisPursuit, Descent):
    """Sparse curvelet coefficients (Kumar, Wason and Herrmann 2015), by a falling threshold or by basis pursuit.

    Attributes:
        solver: `threshold` runs in the shared loop. The other two solve the paper's basis pursuit, and ignore the
            loop's options. `spgl1` is the paper's, and spends `iterations` on each weighting. `shrinkage` tends to the
            same solution, and shares them among the weightings.
        domain: `frequency` transforms source-channel slices, as published; `time` transforms each receiver's gather
            of shots by samples. With `auto`, basis pursuit takes the first where it applies. `threshold` works in
            time, and leaves `frequency` to `shrinkage`.
        scales: of the transform, including the low-pass one. `threshold` has one fewer at every other iteration.
        wedges: per direction at the coarsest curvelet scale.
        first_threshold, last_threshold: for `threshold`, fractions of the receiver's largest coefficient at the first
            iteration. It falls exponentially from one to the other, or to the noise if that is higher.
        reweightings: for basis pursuit, how often the one-norm of a gather, or of the first slice of a run, is weighted
            anew by the solution so far. Later slices take their weights from those before. 0 is the paper's one-norm.
        tolerance: for basis pursuit, ε over the norm of the strongest slice, or in time over that of the record.
    """

    solver: Solver = "threshold"
    domain: Domain = "auto"
    scales: int = 4
    wedges: int = 3
    first_threshold: float = 0.3
    last_threshold: float = 0.001
    reweightings: int = 2
    iterations: int = 40
    step: float = 1.3
    momentum: float = 0.7
    burst_tilt: float = 0.7

    search_space: ClassVar[SearchSpace] = {
        "scales": Span(3, 5),
        "first_threshold": Span(0.1, 0.9, log=True),
        "last_threshold": Span(2e-4, 5e-3, log=True),
        "momentum": Span(0.5, 0.8),
    }

    def __post_init__(self) -> None:
        BasisPursuit.__post_init__(self)
        Descent.__post_init__(self)
        require_within(self, "scales", 2, 6)
        require_within(self, "reweightings", 0)
        require_falling_threshold(self.first_threshold, self.last_threshold)
        require(self.wedges in (3, 6, 12), f"wedges must be 3, 6 or 12, not {self.wedges}")
        # The spgl1 package overruns its history arrays beyond this.
        require_within(self, "iterations", 1, 9999)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        if self.solver == "threshold" and self.domain != "frequency":
            yield from self._by_threshold(recording)
            return
        try:
            slices = None if self.domain == "time" else Slices(recording, self.tolerance, self.noise_weight)
        except NotApplicable:
            if self.domain == "frequency":
                raise
            slices = None
        yield self._by_gather(recording) if slices is None else self._by_slice(recording, slices)

    def _by_threshold(self, recording: Recording) -> Iterator[Estimate]:
        unit, _ = recording.normalised()
        # A gradient step passes this share of the record's noise on to the shots.
        noise = self.noise_weight * recorded_noise(unit) * self.step / float(unit.blending.fold.mean())

        def level(peak: Peak, iteration: int) -> float:
            return peak.level(self.first_threshold**2, self.last_threshold**2, iteration / max(self.iterations - 1, 1))

        project = thresholding_projection(recording, self.scales, self.wedges, noise, level)
        live = live_traces(recording.geometry)[..., None]
        for estimate in projected_gradient(recording, project, self, noise_weight=self.noise_weight):
            # Dead traces are left empty, as the other solvers leave them.
            yield Estimate(partial(lambda step: step.array() * live, estimate))

    def _by_slice(self, recording: Recording, slices: Slices) -> Estimate:
        frame = self._frame(recording, recording.geometry.receivers, real=False)
        layout = source_channel(recording.geometry, frame.padded)

        def solve(run: Array) -> Iterator[Array]:
            power = None
            for number in run:
                problem = _slice_problem(slices, number, layout)
                reweightings = self.reweightings if power is None else 0
                images = _SOLVERS[self.solver](problem, frame, self.iterations, power, reweightings)
                if self.reweightings:
                    latest = coefficient_power(images, frame)
                    power = latest if power is None else latest + _RETAINED * (power - latest)
                yield images.reshape(-1)

        return slices.separate(solve, layout.cells, self.add_residual, _RUN)

    def _by_gather(self, recording: Recording) -> Estimate:
        unit, scale = recording.normalised()
        _, receivers, samples = recording.shape
        frame = self._frame(recording, samples, real=True)
        vessels, rows = len(recording.geometry.gathers), image_rows(recording.geometry, frame.padded[0])
        noise = self.noise_weight * recorded_noise(unit)

        def solve(receiver: int) -> Array:
            problem = _gather_problem(unit, receiver, rows, (vessels, *frame.padded), self.tolerance, noise)
            images = _SOLVERS[self.solver](problem, frame, self.iterations, None, self.reweightings)
            return scale * images.reshape(-1, frame.padded[1])[rows, :samples]

        data = np.stack(thread_map(solve, range(receivers)), axis=1)
        if recording.geometry.live is not None:
            data[~recording.geometry.live] = 0
        return Estimate(spread_residual(recording, data, self.noise_weight) if self.add_residual else data)

    def _frame(self, recording: Recording, columns: int, real: bool) -> CurveletFrame:
        shots = max(map(len, recording.geometry.gathers))
        return CurveletFrame((shots + _MARGIN, columns + _MARGIN), self.scales, self.wedges, real)


def _slice_problem(slices: Slices, number: int, layout: MatrixLayout) -> Problem:
    """Equation 2 at one frequency: [M T₁, M T₂], on an image for each vessel."""
    target, blending = slices.blended[number], (layout.cells, slices.phases[number], slices.records.record)
    fold = float(np.bincount(slices.records.record, np.abs(slices.phases[number]) ** 2).max())

    def blend(images: Array) -> Array:
        blended = np.zeros_like(target)
        blend_slice(images.reshape(-1), *blending, blended)
        return blended

    def cut(blended: Array) -> Array:
        images = np.zeros((len(layout.shapes), *layout.shapes[0]), np.complex64)
        cut_slice(blended, *blending, images.reshape(-1))
        return images

    return Problem(blend, cut, target, float(slices.misfits[number]), fold)


def _gather_problem(
    recording: Recording, receiver: int, rows: Array, shape: tuple[int, ...], tolerance: float, noise: float
) -> Problem:
    """The general blending operator at one receiver, on an image of shots by samples for each vessel.

    ε is `tolerance` of the record, or what white noise of variance `noise` leaves if that is more.
    """
    whole = recording.blending
    blending = whole.of_receivers(np.array([receiver]))
    # This makes the operator's rows nearly orthonormal.
    balance = whole.fold**-0.5

    def blend(images: Array) -> Array:
        return balance * blending.forward(images.reshape(-1, shape[2])[rows, None, : whole.samples])

    def cut(blended: Array) -> Array:
        images = np.zeros(shape, np.float32)
        images.reshape(-1, shape[2])[rows, : whole.samples] = blending.adjoint(balance * blended)[:, 0]
        return images

    target = balance * recording.blended[[receiver]]
    misfit = max(tolerance * np.linalg.norm(target), np.sqrt(noise) * np.linalg.norm(balance))
    return Problem(blend, cut, target, float(misfit))


@dataclass(frozen=True, kw_only=True)
class PublishedCurvelet(Curvelet):
    """Curvelets as published (Kumar, Wason and Herrmann 2015): the plain one-norm, by 250 iterations of SPGL1."""

    solver: Solver = "spgl1"
    domain: Domain = "auto"
    reweightings: int = 0
    iterations: int = 250
    add_residual: bool = False
    # The paper gives no value for these.
    scales: int = 5
    wedges: int = 3
    tolerance: float = 0.02
    noise_weight: float = 1.0
    # SPGL1 does not use these.
    first_threshold: float = 0.3
    last_threshold: float = 0.001
    step: float = 1.0
    step_rule: StepRule = "fold"
    momentum: float = 0.0
    burst_tilt: float = 0.0
    drift: float = 0.0

    search_space: ClassVar[SearchSpace] = {"scales": Span(3, 5), "tolerance": Span(0.003, 0.1, log=True)}
