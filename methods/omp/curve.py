"""An event's traveltime curve and amplitude (equation 7).

A curve is five numbers: on the trace at offset u the event arrives curve[0] + curve[1] u + curve[2] u² samples after
the shot, with amplitude curve[3] + curve[4] u. Two amplitude terms, for the paper's ratio α, let it vanish at u = 0.
"""

import numpy as np

from methods.omp.kernels import correlate, kernel, solve, table_times
from scenarios.survey import Array

_LAGS = table_times(4)
# Correlating with this table reads the residue, and its derivative, between samples.
SINC = (np.sinc(_LAGS) * np.cos(np.pi / 8 * np.minimum(np.abs(_LAGS), 4))).astype(np.float32)

_STEPS = 6
# An ascent ends when a step gains less than this fraction.
_SETTLED = 2e-3
_DAMPING = 1e-3


@kernel
def arrival(curve: Array, offset: float) -> float:
    return curve[0] + (curve[1] + curve[2] * offset) * offset


@kernel
def amplitude(curve: Array, offset: float) -> float:
    return curve[3] + curve[4] * offset


@kernel
def scan_curve(residue: Array, traces: Array, time: int, slope: float, step: float, bends: int, tilts: int) -> Array:
    """Bend and tilt the slant stack's line about points along it; keep the curve on which (13) explains the most.

    The line is a tangent to a curved event, and cuts across one that changes sign. Ascent from it often stalls.
    """
    curve, best = np.zeros(5), -1.0
    mean = spread = 0.0
    for trace in traces:
        mean += trace.offset / len(traces)
    for trace in traces:
        spread += (trace.offset - mean) ** 2
    for place in range(-2, 3):
        pivot = place / 3
        for bend in range(-bends, bends + 1):
            for tilt in range(-tilts, tilts + 1):
                q = bend * step * (1 + abs(bend) / 4)
                p, tau = slope + tilt * step - 2 * q * pivot, time - tilt * step * pivot + q * pivot**2
                total = moment = 0.0
                for n in range(len(traces)):
                    trace = traces[n]
                    sample = int(trace.fired + 0.5 + tau + (p + q * trace.offset) * trace.offset)
                    if trace.first <= sample < trace.last:
                        total += residue[sample]
                        moment += residue[sample] * (trace.offset - mean)
                energy = total**2 / len(traces) + moment**2 / (spread + 1e-9)
                if energy > best:
                    best, curve[0], curve[1], curve[2] = energy, tau, p, q
                    curve[4] = moment / (spread + 1e-9)
                    curve[3] = total / len(traces) - curve[4] * mean
    return curve


@kernel
def refine_curve(residue: Array, traces: Array, curve: Array, sinc: Array, period: float) -> None:
    """Stages 2 and 3, in place: climb the stack along the curve (12), then regress the amplitude (13).

    Each trace is stacked with the sign of its amplitude (15). If the regression finds a reversal of polarity within
    the run, both stages are done again with its signs (section III-E).
    """
    sums, step = np.empty((4, len(traces))), np.zeros(3)
    for _ in range(2):
        best = -1e30
        for attempt in range(_STEPS + 1):
            total = 0.0
            for n in range(len(traces)):
                trace = traces[n]
                position = trace.fired + arrival(curve, trace.offset)
                value, rise, weight, _ = correlate(sinc, position, residue, trace.first, trace.last)
                sign = 1.0 if amplitude(curve, trace.offset) >= 0 else -1.0
                total += sign * value
                # Near a crest, the second derivative is −ω² times the value.
                sums[0, n], sums[1, n] = sign * rise, abs(value) * (2 * np.pi / period) ** 2
                sums[2, n], sums[3, n] = value, 1.0 if weight > 0 else 0.0
            if attempt == _STEPS or abs(total - best) <= _SETTLED * abs(total):
                break
            _advance(curve, step, traces, sums[0], sums[1], total > best, period)
            best = max(total, best)
        curve[3], curve[4] = _regress(traces, sums[2], sums[3], np.zeros(2))
        if abs(curve[4]) <= abs(curve[3]):
            return


@kernel
def optimise_curve(residue: Array, traces: Array, weights: Array, curve: Array, wavelet: Array, period: float) -> None:
    """The first optimisation, in place: maximise ⟨r, G⟩² / ‖G‖² over the curve, with the wavelet held.

    The amplitude terms are solved for exactly and the times take Gauss-Newton steps. ‖G‖² is summed trace by trace
    (hypothesis 7), and every sum counts a trace by its weight in the corridor stack.
    """
    sums, step, terms = np.empty((4, len(traces))), np.zeros(3), np.zeros(2)
    kept, best = curve.copy(), -1.0
    for _ in range(_STEPS):
        for n in range(len(traces)):
            trace = traces[n]
            position = trace.fired + arrival(curve, trace.offset)
            sums[2, n], sums[0, n], sums[3, n], sums[1, n] = correlate(
                wavelet, position, residue, trace.first, trace.last
            )
            for i in range(4):
                sums[i, n] *= weights[n]
        curve[3], curve[4] = _regress(traces, sums[2], sums[3], terms)
        explained = 0.0
        for n in range(len(traces)):
            gain = amplitude(curve, traces[n].offset)
            explained += gain * sums[2, n]
            sums[0, n] *= gain
            sums[1, n] *= gain**2
        if explained > best:
            for i in range(5):
                kept[i] = curve[i]
        if abs(explained - best) <= _SETTLED * explained:
            break
        _advance(curve, step, traces, sums[0], sums[1], explained > best, period)
        best = max(explained, best)
    for i in range(5):
        curve[i] = kept[i]


@kernel
def _advance(
    curve: Array, step: Array, traces: Array, pull: Array, stiffness: Array, rose: bool, period: float
) -> None:
    """Take a Newton step of at most a quarter period; or, if the last step lost ground, take half of it back."""
    if rose:
        _fit_polynomial(traces, pull, stiffness, step)
    scale = min(1.0, period / 4 / (abs(step[0]) + abs(step[1]) + abs(step[2]) + 1e-30)) if rose else 0.5
    for i in range(3):
        step[i] *= scale
        curve[i] += step[i] if rose else -step[i]


@kernel
def _regress(traces: Array, weighted: Array, weights: Array, terms: Array) -> tuple[float, float]:
    _fit_polynomial(traces, weighted, weights, terms)
    return terms[0], terms[1]


@kernel
def _fit_polynomial(traces: Array, weighted: Array, weights: Array, terms: Array) -> None:
    """Weighted least squares for `terms` in powers of the offset, given weights × values and the weights."""
    size = len(terms)
    matrix = np.zeros((size, size))
    for i in range(size):
        terms[i] = 0
    for n in range(len(traces)):
        u = traces[n].offset
        powers = (1.0, u, u * u, u * u * u, u * u * u * u)
        for i in range(size):
            terms[i] += weighted[n] * powers[i]
            for j in range(i, size):
                matrix[i, j] += weights[n] * powers[i + j]
    for i in range(1, size):
        matrix[i, i] += _DAMPING * matrix[0, 0]
    solve(matrix, terms)
