"""What the events are turned into: shot records, and a table."""

import numpy as np

from methods.omp.curve import amplitude, arrival
from methods.omp.kernels import PHASES, add_waveform, kernel
from methods.omp.pursuit import Decomposition
from methods.omp.shapes import Dictionary
from methods.omp.wavelet import tabulate
from scenarios.survey import Array


def add_explained(gather: Array, found: Decomposition, step: int, dictionary: Dictionary) -> None:
    """Add a window's events, as they stood at estimate `step`, to the receiver's (shots, samples): equation 14.

    They are drawn on every shot of their run, fired or not. The window's taper follows the record's clock.
    """
    window, samples = found.window, gather.shape[1]
    coefficients = found.history[min(step, len(found.history) - 1)]
    gains = coefficients / found.norms[: len(coefficients)]
    # A missing shot near the end may reach past the record, where the last window's taper stays at one.
    taper = np.pad(window.taper, samples + 1)
    if window.is_last:
        taper[-samples - 1 :] = 1
    for number, run in enumerate(window.runs):
        own = np.flatnonzero(found.runs[: len(gains)] == number)
        traces = np.zeros((len(run.shots), samples), np.float32)
        _synthesise(
            traces, run.offsets, found.curves[own], found.parts[own], gains[own], dictionary.shapes, dictionary.width
        )
        first = np.rint(window.fired[run.shots]).astype(int) - window.start + samples + 1
        gather[run.shots] += traces * taper[first[:, None] + np.arange(samples)]


@kernel
def _synthesise(
    traces: Array, offsets: Array, curves: Array, parts: Array, gains: Array, shapes: Array, width: int
) -> None:
    for event in range(len(gains)):
        curve, wavelet = curves[event], tabulate(shapes, parts[event], width)
        for n in range(len(offsets)):
            add_waveform(
                wavelet, arrival(curve, offsets[n]), gains[event] * amplitude(curve, offsets[n]), 0.0, traces[n]
            )


def event_table(
    receivers: list[list[Decomposition]], dictionary: Dictionary, dt: float, scale: float
) -> dict[str, Array]:
    """A row an event, in seconds, metres and the data's units."""
    blocks = [
        {"receiver": np.full(len(found.runs), receiver), "window": np.full(len(found.runs), window)}
        | _columns(found, dictionary, dt, scale)
        for receiver, windows in enumerate(receivers)
        for window, found in enumerate(windows)
    ]
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def _columns(found: Decomposition, dictionary: Dictionary, dt: float, scale: float) -> dict[str, Array]:
    runs = [found.window.runs[number] for number in found.runs]
    half_length = np.array([run.half_length for run in runs])
    time, slope, curvature, level, gradient = found.curves.T
    # A curve may follow any lobe of its wavelet, so time and amplitude are given at the wavelet's largest.
    lag, crest = _crests(found.parts, dictionary.shapes, dictionary.width)
    coefficients = found.history[-1] * scale
    gain = crest * coefficients / found.norms
    return {
        "iteration": np.arange(1, len(runs) + 1),
        "coefficient": coefficients,
        "residual_energy": found.energies[1:] * scale**2,
        "relative_energy": found.energies[1:] / found.energies[0],
        "vessel": np.array([run.vessel for run in runs], int),
        "position": np.array([run.centre for run in runs]),
        "aperture": 2 * half_length,
        "time": (time + lag) * dt,
        "slope": slope * dt / half_length,
        "curvature": curvature * dt / half_length**2,
        "amplitude": gain * level,
        "amplitude_slope": gain * gradient / half_length,
        "reverses": np.abs(gradient) > np.abs(level),
        "wavelet_atoms": np.count_nonzero(found.parts[:, :, 2], axis=1),
    }


@kernel
def _crests(parts: Array, shapes: Array, width: int) -> tuple[Array, Array]:
    """The lag in samples and the value of each wavelet's largest magnitude."""
    lags, crests = np.zeros(len(parts)), np.zeros(len(parts))
    for event in range(len(parts)):
        table = tabulate(shapes, parts[event], width)
        for row in range(PHASES):
            for j in range(width):
                if abs(table[row, j]) > abs(crests[event]):
                    lags[event], crests[event] = j - width // 2 + row / PHASES, table[row, j]
    return lags, crests
