"""Small errors in the firing times, solved for together with the shots.

Neighbours predict a shot only to within a millisecond or so, which still costs a good separation several decibels.
"""

from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from methods.repair.neighbours import lines
from methods.repair.pilot import Pilot
from scenarios import Blending, Recording
from scenarios.survey import Array

# It ends at a high level, since a low one bends the gather to fit every error. Sampled receivers are not neighbours.
_PILOT = Pilot(iterations=24, last_level=0.1, window_3d=None)
# The times rest until the estimate has taken shape.
_FIRST_MOVE = 3
# The estimate soaks up about half of an error, so steps are doubled. The longest is in seconds.
_STEP, _LONGEST_STEP = 2.0, 0.002
# Corrections that are smooth over this many shots would flatten the earth. Each step takes back this share of them.
_SMOOTH_SHOTS, _DAMPING = 8, 0.3
# The pilot's windows move, so its misfit is averaged over this many iterations.
_AVERAGED = 4


class _MovableBlending(Blending):
    """The pilot keeps its operator from one iteration to the next, so the times are changed within it."""

    def move_to(self, times: Array) -> None:
        super().__init__(times, self.dt, self.samples, self.live, self.length, self.recorded)


def refine_jitter(unit: Recording, start: Array, only: Array | None = None) -> Array:
    """(shots,) seconds to add to the times, from a first guess. `unit` has each receiver at a peak of 1.

    After each iteration every shot takes a Gauss-Newton step, Δt = −⟨r, ∂d/∂t⟩ / ‖∂d/∂t‖², for its residual r.
    With `only`, (shots,), the shots that are False in it keep their times.
    """
    old, jitter = unit.blending, start.copy()
    blending = _MovableBlending(old.times + jitter, old.dt, old.samples, old.live, old.length, old.recorded)
    free = old.fired if only is None else old.fired & only
    moving = replace(unit, blending=blending)
    for iteration, estimate in enumerate(_PILOT.deblend(moving)):
        if iteration < _FIRST_MOVE:
            continue
        data = estimate.array()
        residual, slope = blending.adjoint(moving.residual(data) / blending.fold), np.gradient(data, unit.dt, axis=2)
        steps = -np.einsum("srt,srt->s", residual, slope) / (np.einsum("srt,srt->s", slope, slope) + 1e-20)
        jitter += np.clip(_STEP * steps, -_LONGEST_STEP, _LONGEST_STEP) * free
        for shots in lines(unit):
            jitter[shots] -= _DAMPING * gaussian_filter1d(jitter[shots], _SMOOTH_SHOTS) * free[shots]
        blending.move_to(old.times + jitter)
    return jitter


def fit_gain_db(unit: Recording, jitter: Array) -> float:
    """By how much adding `jitter` to the times lowers what the pilot leaves unexplained."""
    pilot = replace(_PILOT, iterations=12)

    def misfit(recording: Recording) -> float:
        return 1e-30 + sum(
            float(np.sum(recording.residual(estimate.array()) ** 2 / recording.blending.fold))
            for iteration, estimate in enumerate(pilot.deblend(recording))
            if iteration >= pilot.iterations - _AVERAGED
        )

    return float(10 * np.log10(misfit(unit) / misfit(unit.fired_at(unit.times + jitter))))
