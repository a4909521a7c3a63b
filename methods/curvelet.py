"""Sparsity promotion in the curvelet domain."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numba
import numpy as np
from scipy.sparse.linalg import LinearOperator
from spgl1 import spgl1

from methods.contract import Estimate, NotApplicable, SearchSpace, Span
from methods.shared.curvelet_frame import CurveletFrame
from methods.shared.descent import spread_residual
from methods.shared.layouts import source_channel
from methods.shared.slices import LEAST_RECEIVERS, BasisPursuit, Slices, blend_slice, cut_slice
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.blending import Blending
from scenarios.errors import require, require_within
from scenarios.survey import Array

# Small slices are solved several at a time, up to this many coefficients, or Python's overhead would rule.
_BATCH_COEFFICIENTS = 100_000
# SPGL1 takes a Newton step on the Pareto curve once an iteration lowers the misfit by less than this share.
_STALL = 0.03
_MARGIN = 4


@dataclass(frozen=True, kw_only=True)
class Curvelet(BasisPursuit):
    """Basis-pursuit denoising of curvelet coefficients with SPGL1 (Kumar, Wason and Herrmann 2015).

    Attributes:
        domain: `frequency` transforms source-channel slices, as published; `time` transforms each receiver's gather
            of shots by samples, with ε relative to its record; `auto` takes the first where it applies.
        scales: of the transform, including the low-pass one.
        wedges: per direction at the coarsest curvelet scale.
    """

    domain: Literal["auto", "frequency", "time"] = "auto"
    scales: int = 4
    wedges: int = 3

    search_space: ClassVar[SearchSpace] = {
        "scales": Span(2, 5),
        "wedges": [3, 6, 12],
        "tolerance": Span(0.003, 0.1, log=True),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within(self, "scales", 2, 6)
        require(self.wedges in (3, 6, 12), f"wedges must be 3, 6 or 12, not {self.wedges}")
        # The spgl1 package overruns its history arrays beyond this.
        require_within(self, "iterations", 1, 9999)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        slices = self._slices(recording)
        yield self._by_gather(recording) if slices is None else self._by_slice(recording, slices)

    def _slices(self, recording: Recording) -> Slices | None:
        if self.domain == "time":
            return None
        try:
            if recording.geometry.receivers < LEAST_RECEIVERS:
                raise NotApplicable(f"frequency slices need at least {LEAST_RECEIVERS} receivers; use domain=time")
            return Slices(recording, self.tolerance)
        except NotApplicable:
            if self.domain == "frequency":
                raise
            return None

    def _by_slice(self, recording: Recording, slices: Slices) -> Estimate:
        """Equation 2 at each frequency: A = [M T₁ Sᴴ, M T₂ Sᴴ]."""
        vessels, record = len(recording.geometry.gathers), slices.records.record
        frame = self._frame(recording, recording.geometry.receivers, real=False)
        cells = source_channel(recording.geometry, frame.padded).cells

        def solve(part: slice) -> Array:
            target, phases = slices.blended[part], slices.phases[part]

            def blend(images: Array) -> Array:
                blended = np.zeros_like(target)
                for model, phase, out in zip(images.reshape(len(target), -1), phases, blended, strict=True):
                    blend_slice(model, cells, phase, record, out)
                return blended

            def cut(blended: Array) -> Array:
                models = np.zeros((len(target), vessels * np.prod(frame.padded)), np.complex64)
                for residual, phase, out in zip(blended, phases, models, strict=True):
                    cut_slice(residual, cells, phase, record, out)
                return models.reshape(-1, *frame.padded)

            misfit = float(np.linalg.norm(slices.misfits[part]))
            return sparsest(frame, blend, cut, target, misfit, self.iterations).reshape(len(target), -1)

        batch = max(_BATCH_COEFFICIENTS // (vessels * frame.size), 1)
        return slices.separate(solve, cells, self.add_residual, batch)

    def _by_gather(self, recording: Recording) -> Estimate:
        """The same program for each receiver, through the general blending operator."""
        unit, scale = recording.normalised()
        shots, receivers, samples = recording.shape
        frame = self._frame(recording, samples, real=True)
        rows = np.empty(shots, int)
        for vessel, members in enumerate(recording.geometry.gathers):
            rows[members] = vessel * frame.padded[0] + np.arange(len(members))
        # Weighting by the fold makes the rows of A nearly orthonormal.
        weights = recording.blending.fold**-0.5

        def traces(images: Array) -> Array:
            return images.reshape(-1, frame.padded[1])[rows, None, :samples]

        def solve(receiver: int) -> Array:
            blending = _one_receiver(recording.blending, receiver)

            def blend(images: Array) -> Array:
                return weights * blending.forward(traces(images))

            def cut(blended: Array) -> Array:
                images = np.zeros((len(recording.geometry.gathers), *frame.padded), np.float32)
                images.reshape(-1, frame.padded[1])[rows, :samples] = blending.adjoint(weights * blended)[:, 0]
                return images

            target = weights * unit.blended[[receiver]]
            misfit = self.tolerance * float(np.linalg.norm(target))
            return scale * traces(sparsest(frame, blend, cut, target, misfit, self.iterations))

        data = np.concatenate(thread_map(solve, range(receivers)), axis=1)
        if recording.geometry.live is not None:
            data[~recording.geometry.live] = 0
        return Estimate(spread_residual(recording, data) if self.add_residual else data)

    def _frame(self, recording: Recording, columns: int, real: bool) -> CurveletFrame:
        shots = max(map(len, recording.geometry.gathers))
        return CurveletFrame((shots + _MARGIN, columns + _MARGIN), self.scales, self.wedges, real)


def sparsest(
    frame: CurveletFrame,
    blend: Callable[[Array], Array],
    cut: Callable[[Array], Array],
    target: Array,
    misfit: float,
    iterations: int,
) -> Array:
    """The images Sᴴx with the least ‖x‖₁ such that ‖target − blend(Sᴴx)‖ ≤ misfit. `cut` is the adjoint of `blend`.

    SPGL1 sees complex numbers as pairs of reals, since for real images the operator is linear over the reals only.
    """
    images = cut(target)
    norm = float(np.linalg.norm(target))
    if norm <= misfit or not images.any():
        return np.zeros_like(images)

    def synthesise(pairs: Array) -> Array:
        return frame.synthesise(_single(pairs).view(np.complex64).reshape(len(images), -1))

    def analyse(residual: Array) -> Array:
        return _pairs(frame.analyse(cut(_single(residual).view(target.dtype).reshape(target.shape))))

    shape = _pairs(target).size, 2 * len(images) * frame.size
    solution, *_ = spgl1(
        LinearOperator(shape, lambda pairs: _pairs(blend(synthesise(pairs))), analyse, dtype=np.float32),
        _pairs(target / norm),
        sigma=misfit / norm,
        iter_lim=iterations,
        dec_tol=_STALL,
        project=lambda pairs, _, radius: project_on_ball(_single(pairs), float(radius)),
        primal_norm=lambda pairs, _: _moduli(_single(pairs)).sum(),
        dual_norm=lambda pairs, _: _moduli(_single(pairs)).max(),
    )
    return norm * synthesise(solution)


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def project_on_ball(pairs: Array, radius: float) -> Array:
    """The nearest point whose moduli sum to at most `radius`: soft thresholding.

    Michelot's iteration finds the threshold in a few passes, where the package's own projection sorts.
    """
    moduli = _moduli(pairs)
    threshold, kept = np.float32(0), len(moduli) + 1
    while True:
        total, count = 0.0, 0
        for i in range(len(moduli)):
            total += moduli[i] if moduli[i] > threshold else np.float32(0)
            count += moduli[i] > threshold
        if count >= kept or count == 0 or total <= radius:
            break
        threshold, kept = np.float32((total - radius) / count), count
    projected = np.zeros_like(pairs)
    if radius > 0:
        for i in range(len(moduli)):
            gain = max(moduli[i] - threshold, np.float32(0)) / max(moduli[i], np.float32(1e-30))
            projected[2 * i], projected[2 * i + 1] = gain * pairs[2 * i], gain * pairs[2 * i + 1]
    return projected


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _moduli(pairs: Array) -> Array:
    moduli = np.empty(len(pairs) // 2, np.float32)
    for i in range(len(moduli)):
        moduli[i] = np.sqrt(pairs[2 * i] * pairs[2 * i] + pairs[2 * i + 1] * pairs[2 * i + 1])
    return moduli


def _single(pairs: Array) -> Array:
    """SPGL1's fallback line search can hand back double precision."""
    return np.ascontiguousarray(pairs, np.float32)


def _pairs(values: Array) -> Array:
    return values.ravel().view(np.float32)


def _one_receiver(blending: Blending, receiver: int) -> Blending:
    live = None if blending.live is None else blending.live[:, [receiver]]
    recorded = None if blending.recorded is None else blending.recorded[[receiver]]
    return Blending(blending.times, blending.dt, blending.samples, live, blending.length, recorded)
