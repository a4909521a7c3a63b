"""An outside contestant: PyLops' own operators and solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import Any, ClassVar

import numpy as np

from methods.contract import Estimate, NotApplicable, SearchSpace, Span
from methods.shared.descent import spread_residual
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import import_extra, require, require_positive
from scenarios.survey import Array


@dataclass(frozen=True)
class PylopsFista:
    """PyLops' deblending tutorial: FISTA on patched 2-D Fourier coefficients (extra `peers`).

    Attributes:
        threshold: FISTA's ε, as a fraction of the largest coefficient of the pseudo-deblended receiver gather.
        window_shots, window_samples: of a patch; neighbours share half.
        fft_size: each patch is zero-padded to this along both axes.
        add_residual: spread what the estimate leaves unexplained back over the shots.
    """

    iterations: int = 60
    threshold: float = 0.03
    window_shots: int = 20
    window_samples: int = 80
    fft_size: int = 128
    add_residual: bool = False

    search_space: ClassVar[SearchSpace] = {
        "threshold": Span(0.001, 0.2, log=True),
        "window_shots": [12, 20, 32],
        "window_samples": [32, 48, 80],
    }

    def __post_init__(self) -> None:
        require_positive(self, "iterations", "threshold")
        require(
            all(4 <= size <= self.fft_size and size % 2 == 0 for size in (self.window_shots, self.window_samples)),
            f"window_shots and window_samples must be even, and from 4 to fft_size ({self.fft_size})",
        )

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        pylops = import_extra("pylops", "peers")
        if recording.blending.recorded is not None:
            raise NotApplicable("needs a whole continuous record, and parts of this one were not recorded")
        unit, scale = recording.normalised()
        gathers = thread_map(partial(self._solve, pylops, unit), range(recording.shape[1]))
        data = (np.stack(gathers, axis=1) * scale).astype(np.float32)
        yield Estimate(spread_residual(recording, data) if self.add_residual else data)

    def _solve(self, pylops: ModuleType, recording: Recording, receiver: int) -> Array:
        """One receiver's (shots, samples). The vessels share the record, so their patches are solved for together."""
        shots, _, samples = recording.shape
        vessels, live = recording.geometry.gathers, recording.geometry.live
        active = recording.blending.fired & (True if live is None else live[:, receiver])
        gather = np.zeros((shots, samples))
        if not (active.any() and recording.blended[receiver].any()):
            return gather
        order = np.concatenate(vessels)
        rows = np.flatnonzero(active[order])
        patches = pylops.BlockDiag([self._patches(pylops, len(vessel), samples) for vessel in vessels])
        times = recording.times[order[rows]]
        # PyLops takes no negative time, so its record starts this many samples early.
        lead = max(0, int(np.ceil(-times.min() / recording.dt)))
        blending = pylops.waveeqprocessing.BlendingContinuous(
            samples, 1, len(rows), recording.dt, times + lead * recording.dt, dtype="complex128"
        )
        operator = blending @ pylops.Restriction((shots, samples), rows, axis=0, dtype="complex128") @ patches
        record = np.pad(recording.blended[receiver].astype(float), (lead, operator.shape[0]))[: operator.shape[0]]
        coefficients = pylops.optimization.sparsity.fista(
            operator,
            record,
            niter=self.iterations,
            eps=self.threshold * np.abs(operator.rmatvec(record)).max(),
            # The patches have a norm of at most 1, so the fold bounds the operator's largest eigenvalue.
            alpha=1 / float(recording.blending.fold.max()),
            decay=(np.exp(-0.05 * np.arange(self.iterations)) + 0.2) / 1.2,
        )[0]
        gather[order] = patches.matvec(coefficients).real.reshape(shots, samples)
        return gather

    def _patches(self, pylops: ModuleType, shots: int, samples: int) -> Any:
        """Coefficients to a gather. Patch2D needs a whole number of patches, so it makes a larger one that is cut."""
        window = (self.window_shots, self.window_samples)
        hop = tuple(size // 2 for size in window)
        counts = [max(-(-length // step) - 1, 2) for length, step in zip((shots, samples), hop, strict=True)]
        padded = tuple((count + 1) * step for count, step in zip(counts, hop, strict=True))
        fourier = pylops.signalprocessing.FFT2D(window, nffts=(self.fft_size,) * 2, real=True)
        model = tuple(count * size for count, size in zip(counts, fourier.dimsd, strict=True))
        patches = pylops.signalprocessing.Patch2D(
            fourier.H, model, padded, window, hop, fourier.dimsd, tapertype="hanning"
        )
        cut = pylops.Pad((shots, samples), ((0, padded[0] - shots), (0, padded[1] - samples)), dtype="complex128").H
        return cut @ patches
