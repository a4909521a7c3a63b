"""Whether events line up from shot to shot when the record is cut at the table's times, or whole seconds away.

No separation is needed: other shots arrive at random times, so they add nothing to the measure on average.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from methods.repair import Repair
from methods.repair.matching import coherence_window, levelled
from methods.repair.short_time import analyse
from methods.repair.stations.layout import Layout
from methods.repair.treatment import Treatment
from scenarios import Blending, Recording
from scenarios.blending import TAPS
from scenarios.survey import Array

# Seconds either way. GPS time is 18 s ahead of UTC, and TAI 37 s.
REACH, GPS_AHEAD = 40, 18
FEWEST_SHOTS = 10
_RUNS, _RUN_SHOTS, _RECEIVERS = 6, 24, 2
# Standard deviations of what a table of random times gives.
_SIGNIFICANT = 5.0
# No amplitude counts for more than this quantile of them all.
_LOUDEST = 0.99
# The table's times must hold these shares of the best shift's agreement, weighed by energy and not weighed.
_ENERGY_SHARE, _PHASE_SHARE = 0.8, 0.7
_EARLIEST_SECONDS, _SECONDS_BEFORE = 0.06, 8


class Coherence(NamedTuple):
    """What the scan found.

    Attributes:
        coherent: events line up at the table's times, for every source.
        shifts: whole seconds to add to every time that fit clearly better, the likeliest first.
    """

    coherent: bool
    shifts: list[int]


def scan_through_noise(recording: Recording, layout: Layout | None, deswell: bool) -> Coherence:
    """`scan` without the spikes. Swell can hide events too, so a table that seems wrong is tried again without it."""
    recording = Treatment(Repair(despike=True)).apply(recording).recording
    found = scan(recording, layout)
    if not deswell or (found.coherent and not found.shifts):
        return found
    calm = Treatment(Repair(deswell="auto"), layout=layout).apply(recording)
    again = scan(calm.recording, layout) if calm.removed["deswell"].any() else found
    return again if again.coherent and not again.shifts else found


def scan(recording: Recording, layout: Layout | None = None) -> Coherence:
    if layout:
        # A vessel's lines are judged together: one alone may be too short to be sure of.
        vessel, recording = recording.geometry.vessel[layout.rows], layout.lay_out(recording)
        recording = replace(recording, geometry=replace(recording.geometry, vessel=vessel))
    unit, shifts = levelled(recording), np.arange(-REACH, REACH + 1)
    window = coherence_window(unit)
    gathers = [shots for shots in unit.geometry.gathers if unit.blending.fired[shots].sum() >= FEWEST_SHOTS]
    if not gathers:
        return Coherence(True, [])
    by_source = np.stack([_by_shift(unit, shots, shifts, window) for shots in gathers])
    coherent = all(phase[REACH] > _SIGNIFICANT * np.sqrt(variance[REACH]) for _, phase, variance in by_source)
    energy, phase, variance = by_source.sum(axis=0)
    found = phase > 1.5 * _SIGNIFICANT * np.sqrt(variance)
    if not found.any():
        return Coherence(coherent, [])
    fits = (energy >= _ENERGY_SHARE * energy[found].max()) & (phase >= _PHASE_SHARE * phase[found].max())
    if fits[REACH]:
        return Coherence(coherent, [])
    # Records that begin or end in silence fit a range of shifts. The right one keeps every shot within the record.
    first, last = np.nanmin(unit.times), np.nanmax(unit.times) + (unit.shape[2] - unit.blending.length) * unit.dt

    def unlikelihood(shift: int) -> tuple[int, bool, float]:
        return round(max(-first - shift, last + shift, 0)), abs(shift) != GPS_AHEAD, -phase[shift + REACH]

    return Coherence(coherent, sorted(shifts[found & fits].tolist(), key=unlikelihood))


def arrives_early(recording: Recording) -> bool:
    """Whether events line up in the second before their shots, and not in the seconds before that.

    If they line up there too, it is because the shots are fired nearly in step.
    """
    unit = levelled(recording)
    # A zero-phase wavelet, or a shot between two samples, does begin a little early.
    margin, second = max(_EARLIEST_SECONDS / unit.dt, TAPS / 2), round(1 / unit.dt)
    window, total = coherence_window(unit), np.zeros((2, _SECONDS_BEFORE))
    for shots in unit.geometry.gathers:
        for run in _runs(unit, shots):
            for back in range(_SECONDS_BEFORE):
                starts = unit.times[run] / unit.dt - margin - second * (back + 1)
                cut = Blending(starts, 1.0, second, length=unit.blending.length).adjoint(unit.blended[:_RECEIVERS])
                for receiver in range(cut.shape[1]):
                    total[:, back] += _agreement(analyse(cut[:, receiver], window))[1:].sum(axis=1)
    last, *earlier = total[0] / np.sqrt(total[1] + 1e-30)
    return bool(last > max(_SIGNIFICANT, 3 * max(earlier)))


def _runs(unit: Recording, shots: Array) -> list[Array]:
    """A few runs of neighbouring shots, from all along the line."""
    runs = [run for run in np.array_split(shots, -(-len(shots) // _RUN_SHOTS)) if unit.blending.fired[run].any()]
    chosen = np.unique(np.linspace(0, len(runs) - 1, _RUNS).round().astype(int))
    return [runs[index] for index in chosen] if runs else []


def _by_shift(unit: Recording, shots: Array, shifts: Array, window: int) -> Array:
    """(3, shifts): the sums of `_agreement` over a shot's record, for a few runs of neighbouring shots."""
    reach, samples = round(REACH / unit.dt), unit.shape[2]
    total: Array | float = 0.0
    for run in _runs(unit, shots):
        starts = unit.times[run] / unit.dt - reach
        cutting = Blending(starts, 1.0, samples + 2 * reach, length=unit.blending.length)
        for trace in unit.blended[:_RECEIVERS]:
            total = total + _agreement(analyse(cutting.adjoint(trace[None])[:, 0], window))
    running = np.pad(np.cumsum(total, axis=1), [(0, 0), (1, 0)])
    seconds = (np.arange(running.shape[1] - 1) * window / 2 - reach) * unit.dt
    opens, closes = (np.searchsorted(seconds, shifts + lag) for lag in (0, samples * unit.dt))
    return running[:, closes] - running[:, opens]


def _agreement(spectra: Array) -> Array:
    """(3, windows): how far the phase step from shot to shot repeats, weighed by energy; not weighed; its variance.

    Pairs of shots are compared only with pairs that share no shot, so that incoherent data give zero on average.
    """
    steps = spectra[1:] * spectra[:-1].conj()
    size = np.abs(steps) + np.float32(1e-30)

    def repeats(pairs: Array) -> Array:
        parts = ((pairs[apart:] * pairs[:-apart].conj()).real.sum(axis=2, dtype=np.float64) for apart in (2, 3, 4))
        return np.concatenate(list(parts))

    # The few loudest traces of a raw gather would otherwise outweigh all its events, at whatever shift they meet.
    amplitude = np.sqrt(np.minimum(size, np.quantile(size[:, ::5], _LOUDEST)))
    energy, phase = repeats(steps / size * amplitude), repeats(steps / size**0.9)
    return np.stack([energy.sum(axis=0), phase.sum(axis=0), np.sum(phase**2, axis=0)])
