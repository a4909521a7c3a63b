"""A receiver's problem in PyLops' own operators, for the methods that are built on that library.

The operators are set up for speed: single precision, SciPy's FFT, and every shot or patch in one transform.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.fft import next_fast_len

from methods.shared.spectrum import recorded_noise
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import import_extra, require
from scenarios.survey import Array


@dataclass(frozen=True, eq=False)
class PylopsProblem:
    """`blending` takes a flat gather, whose shots run vessel by vessel, to `record`.

    Attributes:
        vessels: the (shots, samples) of each vessel's part of the gather.
        fold: the largest, which bounds the eigenvalues of BᴴB.
        noise: the variance of the white noise in a sample of `record`.
    """

    blending: Any
    record: Array
    vessels: list[tuple[int, int]]
    fold: float
    noise: float


def solve_receivers(recording: Recording, solve: Callable[[PylopsProblem], Array]) -> Array:
    """(shots, receivers, samples), from `solve`, which gives a flat gather. The record's largest amplitude is 1."""
    unit, scale = recording.normalised()
    data, noise = np.zeros(recording.shape, np.float32), recorded_noise(unit)
    order, live = np.concatenate(recording.geometry.gathers), recording.geometry.live

    def fill(receiver: int) -> None:
        active = (unit.blending.fired & (True if live is None else live[:, receiver]))[order]
        if active.any() and (problem := _problem(unit, receiver, order, np.flatnonzero(active), noise)).record.any():
            data[order, receiver] = solve(problem).reshape(len(order), -1) * scale

    thread_map(fill, range(recording.shape[1]))
    return data


def require_patches(window_shots: int, window_samples: int, fft_size: int) -> None:
    require(
        all(4 <= size <= fft_size and size % 2 == 0 for size in (window_shots, window_samples)),
        f"window_shots and window_samples must be even, and from 4 to fft_size ({fft_size})",
    )


def patched_fourier(problem: PylopsProblem, window: tuple[int, int], fft_size: int, taper: str | None) -> Any:
    """Coefficients to a gather: half-overlapping patches of each vessel's shots, padded to `fft_size` both ways."""
    parts = [_patches(shape, window, fft_size, taper) for shape in problem.vessels]
    if len(parts) == 1:
        return parts[0]
    return import_extra("pylops", "peers").BlockDiag(parts, dtype="complex64")


def _problem(recording: Recording, receiver: int, order: Array, rows: Array, noise: float) -> PylopsProblem:
    pylops = import_extra("pylops", "peers")
    shots, _, samples = recording.shape
    times = recording.times[order[rows]]
    # PyLops takes no negative time, so its record starts this many samples early.
    lead = max(0, int(np.ceil(-times.min() / recording.dt)))
    blending = pylops.waveeqprocessing.BlendingContinuous(
        samples,
        1,
        len(rows),
        recording.dt,
        times + lead * recording.dt,
        shiftall=True,
        dtype="float32",
        engine="scipy",
        nfft=next_fast_len(samples + 1, real=True),
    )
    if len(rows) < shots:
        blending = blending @ pylops.Restriction((shots, samples), rows, axis=0, dtype="float32")

    def on_their_clock(trace: Array) -> Array:
        return np.pad(trace, (lead, blending.shape[0]))[: blending.shape[0]]

    # Noise where no shot is live cannot be fitted, and would throw an exact projection off.
    known = blending.matvec(np.ones(shots * samples, np.float32)) > 0.5
    if recording.blending.recorded is not None:
        known &= on_their_clock(recording.blending.recorded[receiver])
        blending = pylops.Diagonal(known.astype(np.float32), dtype="float32") @ blending
    vessels = [(len(vessel), samples) for vessel in recording.geometry.gathers]
    record = on_their_clock(recording.blended[receiver]) * known
    return PylopsProblem(blending, record, vessels, float(recording.blending.fold.max()), noise)


def _patches(shape: tuple[int, int], window: tuple[int, int], fft_size: int, taper: str | None) -> Any:
    """Patch2D needs a whole number of patches, so it makes a larger gather that is cut."""
    pylops = import_extra("pylops", "peers")
    signal = pylops.signalprocessing
    hop = tuple(size // 2 for size in window)
    counts = [max(-(-length // step) - 1, 2) for length, step in zip(shape, hop, strict=True)]
    padded = tuple((count + 1) * step for count, step in zip(counts, hop, strict=True))
    # FFT2D, one axis at a time, which spares the transforms of the rows of padding.
    in_time = signal.FFT((*counts, *window), nfft=fft_size, real=True, engine="scipy", dtype="float32")
    across = signal.FFT(in_time.dimsd, axis=-2, nfft=fft_size, engine="scipy", dtype="complex64")
    inverse, spectrum = (across @ in_time).H, across.dimsd[2:]
    # Patch2D gives its tapers and its gather this type.
    inverse.dtype = np.dtype("float32")
    model = tuple(count * size for count, size in zip(counts, spectrum, strict=True))
    patches = signal.Patch2D(inverse, model, padded, window, hop, spectrum, tapertype=taper)
    return pylops.Pad(shape, ((0, padded[0] - shape[0]), (0, padded[1] - shape[1])), dtype="float32").H @ patches
