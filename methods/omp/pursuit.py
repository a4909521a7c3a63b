"""The outer OMP, on one window of one receiver's record (section III-D)."""

from dataclasses import dataclass

import numpy as np

from methods.omp.claims import Claims
from methods.omp.curve import SINC, optimise_curve, refine_curve, scan_curve
from methods.omp.layout import Window
from methods.omp.options import PursuitOptions
from methods.omp.projection import Projection
from methods.omp.shapes import Dictionary
from methods.omp.slant import SlantStack
from methods.omp.wavelet import corridor_stack, inner_pursuit, optimise_wavelet, tabulate
from scenarios import Recording
from scenarios.survey import Array

STOPPING_RULES = ("residual_norm", "relative_energy", "max_events", "conditioning")

# Slopes in the slant stack differ by this many periods at the ends of a run.
_SLOPE_STEP = 1 / 6
_BENDS, _TILTS = 4, 1


@dataclass(frozen=True, eq=False)
class Decomposition:
    """The events of one window, in the order found, for a record scaled to a largest amplitude of 1.

    Attributes:
        runs: (events,) numbers in `window.runs`.
        curves: (events, 5).
        parts: (events, wavelet_atoms, 3); unused parts have no weight.
        norms: (events,) of the atoms that the curves and parts make.
        energies: (events + 1,) of the residue, from before the first event.
        history: the coefficients of the unit-norm atoms after every `report_every` events, and after the last.
        stop: the stopping rule that fired.
    """

    window: Window
    runs: Array
    curves: Array
    parts: Array
    norms: Array
    energies: Array
    history: list[Array]
    stop: str


def pursue(
    unit: Recording,
    scale: float,
    noise: float,
    receiver: int,
    window: Window,
    dictionary: Dictionary,
    options: PursuitOptions,
    claims: Claims | None = None,
) -> Decomposition:
    """Explain a window of `unit`, a recording divided by `scale`, event by event, down to a variance of `noise`."""
    samples, period, width = unit.shape[2], dictionary.period, dictionary.width
    data, recorded, numbers, runs = _cut(unit, receiver, window, margin=width + SINC.shape[1])
    limit = options.event_limit(sum(np.sum(run["last"] - run["first"]) for run in runs) / period)
    projection = Projection(data, recorded, limit, max(map(len, runs), default=0), width)
    found, curves, parts = np.zeros(limit, int), np.zeros((limit, 5)), np.zeros((limit, options.wavelet_atoms, 3))
    energies, history = [projection.energy], []
    half_spans = np.array([(len(window.runs[number].shots) - 1) / 2 for number in numbers])
    moveout = options.max_moveout / unit.dt if options.max_moveout else options.moveout_periods * period
    steepest = np.minimum(half_spans * moveout, samples)
    trust = claims.trust([window.runs[number].shots for number in numbers], receiver) if claims else None
    slant_stack = SlantStack(runs, steepest, _SLOPE_STEP * period, samples, trust)
    floor = max((options.residual_norm / scale) ** 2, noise * float(recorded.sum()))

    while not (stop := _rule_met(energies, limit, floor, options)):
        run, time, slope, promised = slant_stack.strongest(projection.residue)
        curve, wavelet = _fit_event(projection.residue, runs[run], time, slope, dictionary, options)
        explained = projection.add(runs[run], curve, tabulate(dictionary.shapes, wavelet, width), options.min_rcond)
        if explained is None:
            stop = "conditioning"
            break
        if explained < promised:
            slant_stack.distrust(run, time)
        event = projection.count - 1
        found[event], curves[event], parts[event, : len(wavelet)] = numbers[run], curve, wavelet
        energies.append(projection.energy)
        if projection.count % options.report_every == 0:
            history.append(projection.coefficients.copy())

    count = projection.count
    if count % options.report_every or not count:
        history.append(projection.coefficients.copy())
    found, curves, parts, norms = (column[:count].copy() for column in (found, curves, parts, projection.norms))
    return Decomposition(window, found, curves, parts, norms, np.array(energies), history, stop)


def _fit_event(
    residue: Array, traces: Array, time: int, slope: float, dictionary: Dictionary, options: PursuitOptions
) -> tuple[Array, Array]:
    """The curve and the wavelet's parts of the event at a peak of the slant stack."""
    shapes, period, taper = dictionary.shapes, dictionary.period, dictionary.taper
    curve = scan_curve(residue, traces, time, slope, _SLOPE_STEP * period, _BENDS, _TILTS)
    refine_curve(residue, traces, curve, SINC, period)
    stack, weights = corridor_stack(residue, traces, curve, SINC, taper, options.robustness)
    parts = inner_pursuit(stack * taper, shapes, dictionary.shifted, options.wavelet_atoms, options.wavelet_floor)
    optimise_curve(residue, traces, weights, curve, tabulate(shapes, parts, dictionary.width), period)
    stack, _ = corridor_stack(residue, traces, curve, SINC, taper, options.robustness)
    return curve, optimise_wavelet(stack, shapes, parts)


def _rule_met(energies: list[float], limit: int, floor: float, options: PursuitOptions) -> str:
    """The first of rules 1 to 3 of section III-F that holds, if any."""
    if energies[-1] <= floor:
        return "residual_norm"
    if energies[-1] <= options.relative_energy * energies[0]:
        return "relative_energy"
    return "max_events" if len(energies) > limit else ""


def _cut(unit: Recording, receiver: int, window: Window, margin: int) -> tuple[Array, Array, list[int], list[Array]]:
    """The window's samples and their mask, between margins of zeros; and the number and traces of each run heard."""
    blending, span = unit.blending, slice(window.start, window.start + len(window.taper))
    heard = blending.fired if blending.live is None else blending.fired & blending.live[:, receiver]
    traces = [window.traces(run, heard, blending.samples, margin) for run in window.runs]
    numbers = [number for number, run in enumerate(traces) if len(run)]
    # Noise between the shots' records is beyond any event, and must not count against the stopping rules.
    recorded = np.zeros(len(window.taper) + 2 * margin, np.float32)
    for run in traces:
        for first, last in zip(run["first"], run["last"], strict=True):
            recorded[first:last] = 1
    if blending.recorded is not None:
        recorded[margin:-margin] *= blending.recorded[receiver, span]
    return np.pad(unit.blended[receiver, span], margin) * recorded, recorded, numbers, [traces[n] for n in numbers]
