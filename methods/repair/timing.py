"""Firing times, corrected to where each shot best matches what its neighbours predict."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter

from methods.repair.jitter import fit_gain_db, refine_jitter
from methods.repair.matching import Preview, clear_of, levelled, match, preview
from methods.repair.neighbours import lines
from methods.repair.pilot import Pilot
from methods.repair.stations.layout import Layout
from methods.repair.stations.off_station import effect_of_moves
from scenarios import Blending, Recording
from scenarios.blending import TAPS
from scenarios.survey import Array

# Seconds. Up to the first an error is jitter; beyond it a slip, which beyond the second needs more evidence.
_JITTER_REACH, _LIKELY_REACH, SLIP_REACH = 0.02, 0.4, 5.0
_ROUNDS = 6
# Neighbours move at once, so a whole step would overshoot.
_STEP = 0.8
# Corrections that are smooth over this many shots would flatten the earth, and are damped.
_SMOOTH_SHOTS = 8
# Below this likeness, shots differ too much from their neighbours for one to be picked out.
_LEAST_LIKENESS = 0.45
# Falls in the energy that neighbours cannot predict, in dB: enough to act on, and more than statics explain.
_NEEDED_DB, _CERTAIN_DB = 0.8, 2.0
# A fall in the pilot's misfit that is enough to act on: twice the most that exact times gave on the training gathers.
_NEEDED_FIT_DB = 0.4
# Of random errors, 0.7 by RMS changes from shot to shot. Corrections with far less only flatten curved events.
_LEAST_ROUGH = 0.27


@dataclass(frozen=True, eq=False)
class Timing:
    """Corrections to the logged times.

    Attributes:
        slips, jitter: (shots,) seconds to add, the gross errors and the small ones.
        unplaced: (shots,), True for one that is unlike its neighbours even at its corrected time.
        likeness: the median correlation of a shot with its neighbours' prediction, with the jitter corrected.
        gain_db: by how much correcting the jitter lowers the energy that they cannot predict.
    """

    slips: Array
    jitter: Array
    unplaced: Array
    likeness: float
    gain_db: float

    @property
    def corrections(self) -> Array:
        return self.slips + self.jitter

    @property
    def scatter(self) -> float:
        """The jitter's RMS, in seconds."""
        return float(np.sqrt(np.sum(self.jitter**2) / max(np.count_nonzero(self.jitter), 1)))

    @property
    def certain(self) -> bool:
        """A shot's static looks just like an error in its time, so only plain jitter is taken out of the output."""
        return self.gain_db >= _CERTAIN_DB

    def for_output(self, data: Array, dt: float) -> Array:
        """`data`, separated at the corrected times, with the jitter put back unless it is certain."""
        if self.certain or not self.jitter.any():
            return data
        samples = data.shape[2]
        margin = TAPS + int(np.abs(self.jitter).max() / dt)
        spacing = samples + 2 * margin
        apart = Blending(margin + spacing * np.arange(len(data)), 1.0, samples, length=len(data) * spacing)
        return apart.adjoint(apart.fired_at(apart.times + self.jitter / dt).forward(data))


def estimate_timing(recording: Recording, if_needed: bool = False, layout: Layout | None = None) -> Timing:
    """One correction a shot, for all the receivers. With `if_needed`, jitter is left where that gains too little."""
    if layout is None:
        return _estimate(recording, if_needed)
    laid_out = layout.lay_out(recording)
    # A shot that lies off its station comes early or late on every dipping event, and that is no error in its time.
    if layout.scatter and (effect := effect_of_moves(layout, laid_out, Pilot().separate(laid_out))) is not None:
        laid_out = replace(laid_out, blended=laid_out.residual(effect))
    found = _estimate(laid_out, if_needed)
    slips, jitter, unplaced = map(layout.as_given, (found.slips, found.jitter, found.unplaced))
    return replace(found, slips=slips, jitter=jitter, unplaced=unplaced)


def _estimate(recording: Recording, if_needed: bool) -> Timing:
    unit, dt = levelled(recording), recording.dt
    fired = unit.blending.fired
    slips, jitter = np.zeros((2, len(fired)))
    for done in range(_ROUNDS):
        current = unit.fired_at(unit.times + slips + jitter)
        seen = preview(current)
        lags, at_zero, best = _nearby(current, seen)
        heard = fired & seen.predicted.own.any(axis=(1, 2))
        if not heard.any():
            return Timing(slips, jitter, heard, 0.0, 0.0)
        likeness, usual = float(np.median(at_zero[heard])), _usual(unit, best, heard)
        if not jitter.any():
            before, astray = likeness, heard & (usual > _LEAST_LIKENESS) & (at_zero < 0.3 * usual)
        # The rough estimate soaks up a stray shot wherever it fell, and paints in an absent one. Predictions do not.
        unexplained = current.residual(seen.predicted.own)
        presence = _curves(current, unexplained, seen.predicted.own, seen).max(axis=1)
        presence /= np.maximum(_usual(unit, presence, heard), 0.1)
        suspect = heard & (usual > _LEAST_LIKENESS) & ((best < 0.85 * usual) | (presence < 0.6))
        moves = _slips(current, unexplained, seen, suspect)
        promised = _gain_db(likeness, float(np.median(best[heard])))
        wanted = 0.1 if jitter.any() else -np.inf if slips.any() or not if_needed else _NEEDED_DB / 2
        if done == _ROUNDS - 1 or (promised < wanted and not moves.any()):
            break
        slips += moves * dt
        # A slipped shot spoils what its neighbours are held to, so the first slips are put right on their own.
        if done or not moves.any():
            jitter += np.where(slips == 0, _STEP, 1) * lags * dt * (heard & (moves == 0) & (best > 0.4 * usual))
            for shots in lines(unit):
                jitter[shots] -= 0.5 * gaussian_filter1d(jitter[shots], _SMOOTH_SHOTS) * heard[shots]
    slipped, unplaced, gain_db = np.abs(slips) > _JITTER_REACH, suspect & (presence < 0.45), _gain_db(before, likeness)
    slips, jitter = (slips + jitter) * slipped, (slips + jitter) * ~slipped
    # Where shots are unlike their neighbours, the lags that match them best are no place to start from.
    promising, unslipped = gain_db >= _NEEDED_DB, unit.fired_at(unit.times + slips)
    jitter = refine_jitter(unslipped, jitter * promising)
    if if_needed and not (_is_rough(unit, jitter) and (promising or fit_gain_db(unslipped, jitter) >= _NEEDED_FIT_DB)):
        jitter, unplaced = np.zeros_like(jitter), unplaced | (astray & ~slipped)
        if slipped.any():
            jitter = refine_jitter(unslipped, jitter, only=slipped)
    return Timing(slips + jitter * slipped, jitter * ~slipped, unplaced, likeness, gain_db)


def _is_rough(unit: Recording, jitter: Array) -> bool:
    rough = np.concatenate([jitter[shots] - gaussian_filter1d(jitter[shots], 1) for shots in lines(unit)])
    return bool(np.linalg.norm(rough) > _LEAST_ROUGH * np.linalg.norm(jitter))


def _curves(unit: Recording, residual: Array, own: Array, seen: Preview) -> Array:
    """(shots, lags) each shot's likeness to its prediction, at the lags of jitter."""
    reach = round(_JITTER_REACH / unit.dt) + 1
    return match(residual, unit.times / unit.dt, seen.predicted.own, reach, seen.window, own).likeness


def _nearby(unit: Recording, seen: Preview) -> tuple[Array, Array, Array]:
    """For each shot, the best lag in samples, and the likeness at lag zero and at that lag."""
    curves = _curves(unit, unit.residual(seen.data), seen.data, seen)
    reach = curves.shape[1] // 2
    # Of two cycles that fit alike, the nearer wins.
    peak = (curves * (1 - 0.2 * np.linspace(-1, 1, 2 * reach + 1) ** 2))[:, 1:-1].argmax(axis=1) + 1
    early, top, late = (curves[np.arange(len(peak)), peak + side] for side in (-1, 0, 1))
    between = np.clip((late - early) / np.maximum(2 * (2 * top - early - late), 1e-9), -1, 1)
    return peak - reach + between, curves[:, reach], top + (late - early) * between / 4


def _usual(unit: Recording, likeness: Array, heard: Array) -> Array:
    """(shots,) the median likeness of the shots around each."""
    usual = np.zeros(len(likeness))
    for line in lines(unit):
        shots = line[heard[line]]
        if len(shots) >= 5:
            usual[shots] = median_filter(likeness[shots], min(15, len(shots)), mode="mirror")
    return usual


def _slips(unit: Recording, unexplained: Array, seen: Preview, suspect: Array) -> Array:
    """(shots,) samples by which to move those `suspect` shots that clearly fit better far from their times."""
    moves, shots, own = np.zeros(len(suspect)), np.flatnonzero(suspect), seen.predicted.own
    if not len(shots):
        return moves
    starts, reach = unit.times / unit.dt, min(round(SLIP_REACH / unit.dt), unit.blending.length)
    likeness, amplitude = match(unexplained, starts[shots], own[shots], reach, seen.window, own[shots])
    lags = np.arange(-reach, reach + 1)
    seconds = np.abs(lags) * unit.dt
    here = likeness[:, seconds <= _JITTER_REACH].max(axis=1, keepdims=True)
    # What is left of a well-timed shot looks like its neighbours too.
    free = clear_of(starts[~suspect], starts[shots], reach, seen.window / 8) & (seconds > _JITTER_REACH)
    likely = (seconds <= _LIKELY_REACH) & (likeness > np.maximum(1.6 * here + 0.05, 0.33)) & (amplitude > 0.6)
    # The further the search, the better a chance match is, and the likelier that it is another suspect's shot.
    certain = (likeness > np.maximum(here + 0.45, 0.7)) & (np.abs(amplitude - 1.05) < 0.3)
    certain &= clear_of(starts, starts[shots], reach, seen.window / 8)
    # The shot at a line's end is predicted from one side, so an odd step in its position would pass for a slip.
    at_end = np.isin(shots, [line[end] for line in lines(unit) for end in (0, -1)])
    likely[at_end] &= (likeness[at_end] > 0.55) & (seconds > 3 * _JITTER_REACH)
    # Where the gather itself breaks, a shot fits the neighbours on one side only.
    for side in (seen.predicted.following[shots - 1], seen.predicted.preceding[(shots + 1) % len(suspect)]):
        agrees = match(unexplained, starts[shots], side, reach, seen.window, own[shots]).likeness > 0.4 * likeness
        free &= agrees | (at_end | ~side.any(axis=(1, 2)))[:, None]
    gains = (likeness * (1 - 0.2 * seconds / SLIP_REACH) - here) * (free & (likely | certain))
    best = np.zeros(len(suspect))
    best[shots] = gains.max(axis=1)
    # Of neighbours, only the clearest moves: the others may have looked wrong because of it.
    moves[shots] = lags[gains.argmax(axis=1)] * ((best > 0) & (best == maximum_filter1d(best, 3)))[shots]
    return moves


def _gain_db(before: float, after: float) -> float:
    # The floor stops a trifle from counting on data that are all but perfectly predictable.
    return float(10 * np.log10((1.02 - max(before, 0) ** 2) / (1.02 - np.clip(after, 0, 1) ** 2)))
