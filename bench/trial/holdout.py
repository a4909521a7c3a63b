"""A score that needs no truth: how well a method predicts samples of the record that it was not shown."""

from dataclasses import replace

import numpy as np

from bench.trial.metrics import decibels
from methods import Method
from methods.repair import Repair
from methods.repair.running import last_estimate, with_fields_of
from methods.repair.treatment import Treatment
from methods.shared.spectrum import FREQUENCIES, record_spectrum
from scenarios import Recording
from scenarios.survey import Array

# One sample in this many is hidden.
_STRIDE = 20
# A gap of fewer periods could be bridged along time alone, whatever the firing times.
_GAP_SAMPLES, _GAP_PERIODS = 64, 4


def holdout_db(method: Method, repair: Repair | Treatment, recording: Recording, draw: int = 0) -> float:
    """The hidden samples' energy over that of the error in predicting them; NaN if they are silent.

    Each receiver counts alike, whatever its amplitude. Each `draw` hides other samples. They are hidden before the
    repairs too, which would otherwise carry them into their neighbours. What is to be predicted is the whole record
    as it is repaired, since no method should be asked for a spike.
    """

    def fitted_to(given: Recording) -> Treatment:
        return Treatment.plan(given, with_fields_of(method, repair)) if isinstance(repair, Repair) else repair

    target = fitted_to(recording).apply(recording).recording
    hidden = np.broadcast_to(_gaps(target, draw), recording.blended.shape)
    treatment = fitted_to(blind := recording.without(hidden))
    shown = treatment.apply(blind).recording
    stations_only = replace(treatment, repair=Repair(), timing=None)
    recording = target.fired_at(shown.times)
    error = recording.residual(last_estimate(method, stations_only, shown).array())
    whole, wanted, missed = (
        np.einsum("rt,rt->r", samples, samples, dtype=np.float64)
        for samples in (recording.blended, recording.blended * hidden, error * hidden)
    )
    heard = whole > 0
    return float(decibels((wanted[heard] / whole[heard]).sum(), (missed[heard] / whole[heard]).sum()))


def _gaps(recording: Recording, draw: int) -> Array:
    """(length,) True in one gap of every stretch. Receivers share their gaps, or each would fill in the next one's."""
    length = recording.blending.length
    power = record_spectrum(recording.normalised()[0])
    period = power.sum() / (power @ FREQUENCIES) if power[1:].any() else 0
    gap = int(max(min(max(_GAP_SAMPLES, _GAP_PERIODS * period), length // _STRIDE), 1))
    stretch, within = np.divmod(np.arange(length), gap * _STRIDE)
    first = np.random.default_rng(draw).integers(gap * (_STRIDE - 1), size=stretch[-1] + 1)[stretch]
    return (first <= within) & (within < first + gap)
