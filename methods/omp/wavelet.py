"""An event's wavelet: the corridor stack, the inner OMP, and the second optimisation (equation 8).

A wavelet's `parts` are (K, 3): the number of a shape, its shift in samples, and its weight.
"""

import math

import numpy as np
from numba import uint64

from methods.omp.curve import amplitude, arrival
from methods.omp.kernels import PHASES, add_waveform, correlate, kernel, locate, solve
from scenarios.survey import Array

_REWEIGHTINGS = 2
_STEPS = 3
_RIDGE = 1e-5
_DAMPING = 1e-2


@kernel
def corridor_stack(
    residue: Array, traces: Array, curve: Array, sinc: Array, taper: Array, robustness: float
) -> tuple[Array, Array]:
    """The least-squares wavelet along the curve, (width,), and the weight that each trace has in it (stage 4).

    A trace that another shot's event crosses is an outlier. After a plain stack, each trace is weighted by
    1 / (1 + robustness × its misfit in the corridor / the typical misfit), and the stack is made again.
    """
    width = len(taper)
    aligned, known = _align(residue, traces, curve, sinc, width)
    stack, fold = np.empty(width, np.float32), np.empty(width, np.float32)
    weights, misfits = np.ones(len(traces)), np.empty(len(traces))
    for reweighting in range(_REWEIGHTINGS + 1):
        total = 0.0
        for i in range(width):
            stack[i] = fold[i] = 0
        for n in range(len(traces)):
            gain = amplitude(curve, traces[n].offset)
            weight, power = np.float32(weights[n] * gain), np.float32(weights[n] * gain**2)
            total += float(power)
            for i in range(width):
                stack[i] += weight * aligned[n, i]
                fold[i] += power * known[n, i]
        # Where few traces reach, their noise is not blown up.
        least = np.float32(total / 4 + 1e-30)
        for i in range(width):
            stack[i] /= max(fold[i], least)
        if reweighting == _REWEIGHTINGS:
            break
        logs, heard = 0.0, 0
        for n in range(len(traces)):
            gain, misfit = np.float32(amplitude(curve, traces[n].offset)), np.float32(0)
            for i in range(width):
                misfit += taper[i] * known[n, i] * (aligned[n, i] - gain * stack[i]) ** 2
            misfits[n] = misfit
            if misfit > 0:
                logs, heard = logs + math.log(misfit), heard + 1
        typical = math.exp(logs / max(heard, 1))
        for n in range(len(traces)):
            weights[n] = 1 / (1 + robustness * misfits[n] / typical)
    return stack, weights


@kernel
def _align(residue: Array, traces: Array, curve: Array, sinc: Array, width: int) -> tuple[Array, Array]:
    """(traces, width) of the residue, flattened on the curve; and 1 where that lies in the shot's record, else 0."""
    aligned, known = np.zeros((len(traces), width), np.float32), np.zeros((len(traces), width), np.float32)
    taps = sinc.shape[1]
    for n in range(len(traces)):
        trace = traces[n]
        start, row, share = locate(trace.fired + arrival(curve, trace.offset) - width // 2, taps)
        first = max(trace.first - start - taps // 2, 0)
        count = min(trace.last - start - taps // 2, width) - first
        for tap in range(taps):
            weight = np.float32((1 - share) * sinc[row, tap] + share * sinc[row + 1, tap])
            for i in range(count):
                aligned[n, uint64(first + i)] += weight * residue[uint64(start + tap + first + i)]
        for i in range(count):
            known[n, uint64(first + i)] = 1
    return aligned, known


@kernel
def inner_pursuit(target: Array, shapes: Array, shifted: Array, most: int, floor: float) -> Array:
    """The parts of `target`: up to `most`, while each explains the fraction `floor` of its energy (section III-C2)."""
    width, lags = len(target), len(shifted)
    centre, corridor = width // 2, lags // 2
    parts, atoms = np.zeros((most, 3)), np.zeros((most, width), np.float32)
    left, scores = target.copy(), np.empty(shifted.shape[1], np.float32)
    energy = _dot(target, target)
    for k in range(most):
        for j in range(len(scores)):
            scores[j] = 0
        for i in range(lags):
            value = left[centre - corridor + i]
            for j in range(len(scores)):
                scores[j] += value * shifted[i, j]
        best, peak = 0, np.float32(0)
        for j in range(len(scores)):
            if abs(scores[j]) > peak:
                best, peak = j, abs(scores[j])
        if k and peak**2 <= floor * energy:
            return parts[:k]
        shape, shift = best // lags, float(best % lags - corridor)
        match, pull, _, stiffness = correlate(shapes[shape], centre + shift, left, np.int64(0), width)
        if match != 0:
            shift += min(max(pull / (match * stiffness), -0.5), 0.5)
        parts[k, 0], parts[k, 1] = shape, min(max(shift, -corridor), corridor)
        add_waveform(shapes[shape], centre + parts[k, 1], 1.0, 0.0, atoms[k])
        weights = _least_squares(atoms[: k + 1], target, k + 1)
        for j in range(k + 1):
            parts[j, 2] = weights[j]
        _misfit(target, shapes, parts[: k + 1], left)
    return parts


@kernel
def optimise_wavelet(target: Array, shapes: Array, parts: Array) -> Array:
    """The second optimisation: damped Gauss-Newton steps on all weights and shifts, with the curve held.

    Under hypothesis 7, the wavelet nearest to the corridor stack is the one that maximises ⟨r, G⟩² / ‖G‖².
    """
    count, width = len(parts), len(target)
    corridor = (width - shapes.shape[2]) // 2
    left = np.empty(width, np.float32)
    misfit = _misfit(target, shapes, parts, left)
    for _ in range(_STEPS):
        jacobian = np.zeros((2 * count, width), np.float32)
        for k in range(count):
            shape, position = shapes[int(parts[k, 0])], width // 2 + parts[k, 1]
            add_waveform(shape, position, 1.0, 0.0, jacobian[k])
            add_waveform(shape, position, 0.0, parts[k, 2], jacobian[count + k])
        step = _least_squares(jacobian, left, count)
        trial = parts.copy()
        for k in range(count):
            trial[k, 1] = min(max(parts[k, 1] + min(max(step[count + k], -1.0), 1.0), -corridor), corridor)
            trial[k, 2] += step[k]
        trial_misfit = _misfit(target, shapes, trial, left)
        if trial_misfit >= misfit:
            break
        parts, misfit = trial, trial_misfit
    return parts


@kernel
def tabulate(shapes: Array, parts: Array, width: int) -> Array:
    """The wavelet's table."""
    table = np.zeros((PHASES + 1, width), np.float32)
    for k in range(len(parts)):
        shape = shapes[int(parts[k, 0])]
        for row in range(PHASES + 1):
            add_waveform(shape, width // 2 + parts[k, 1] - row / PHASES, parts[k, 2], 0.0, table[row])
    return table


@kernel
def _misfit(target: Array, shapes: Array, parts: Array, left: Array) -> float:
    """Put what the parts leave of `target` in `left`, and return its energy."""
    for i in range(len(left)):
        left[i] = target[i]
    for k in range(len(parts)):
        add_waveform(shapes[int(parts[k, 0])], len(left) // 2 + parts[k, 1], -parts[k, 2], 0.0, left)
    return _dot(left, left)


@kernel
def _least_squares(rows: Array, target: Array, linear: int) -> Array:
    """The combination of `rows` nearest to `target`. Rows past the first `linear` are derivatives, and are damped."""
    matrix, weights = np.empty((len(rows), len(rows))), np.empty(len(rows))
    for j in range(len(rows)):
        weights[j] = _dot(rows[j], target)
        for k in range(j, len(rows)):
            matrix[j, k] = _dot(rows[j], rows[k])
        matrix[j, j] *= 1 + (_RIDGE if j < linear else _DAMPING)
    solve(matrix, weights)
    return weights


@kernel
def _dot(a: Array, b: Array) -> float:
    total = np.float32(0)
    for i in range(len(a)):
        total += a[i] * b[i]
    return float(total)
