"""Prediction and subtraction with no FFT inside the loop."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numba
import numpy as np

from methods.contract import Estimate
from methods.shared.descent import Descent, spread_residual
from methods.shared.records import RecordSpectra
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.survey import Array

# Takes one gather's spectra, (shots, frequencies) in complex64, and the iteration. It may keep state between calls.
Predictor: TypeAlias = Callable[[Array, int], Array]


def predict_and_subtract(
    recording: Recording,
    records: RecordSpectra,
    band: float,
    make_predictor: Callable[[], Predictor],
    options: Descent,
    noise_weight: float = 0.0,
) -> Iterator[Estimate]:
    """D ← P[D + λ Γᴴ(B − Γ D)] up to `band` cycles a sample, where Γ delays by phase shifts and sums each record.

    For pairs at step 2, the bracket is the pseudo-deblended data less the interference that D predicts.
    """
    shots, receivers, _ = recording.shape
    count = int(band * records.size) + 1
    scale = np.abs(records.spectra).max() or np.float32(1)
    blended = np.ascontiguousarray(records.spectra[:count].T) / scale
    phases = np.ascontiguousarray(records.phases(records.frequencies[:count]).T)
    fold = np.bincount(records.record, recording.blending.fired)[records.record]
    steps = (options.step / (fold if options.step_rule == "fold" else np.full(shots, fold.max()))).astype(np.float32)
    live = np.ones((shots, receivers), bool) if recording.geometry.live is None else recording.geometry.live
    gathers = recording.geometry.gathers
    predictors = [[make_predictor() for _ in gathers] for _ in range(receivers)]
    spectra = np.zeros((receivers, shots, count), np.complex64)
    previous = spectra.copy()

    def advance(iteration: int, receiver: int) -> None:
        own, decay = spectra[receiver], (iteration + 1) ** -0.5 if options.step_rule == "sqrt" else 1.0
        weights = steps * np.float32(decay) * live[:, receiver]
        _subtract(own, previous[receiver], blended[receiver], phases, records.record, weights, options.momentum)
        for members, predict in zip(gathers, predictors[receiver], strict=True):
            own[members] = predict(own[members], iteration)

    def to_time() -> Array:
        data = records.to_time(spectra.T)
        data *= scale
        return spread_residual(recording, data, noise_weight) if options.add_residual else data

    for iteration in range(options.iterations):
        thread_map(partial(advance, iteration), range(receivers))
        yield Estimate(to_time)


@numba.njit(cache=True, nogil=True, fastmath=True)
def _subtract(
    spectra: Array, previous: Array, blended: Array, phases: Array, record: Array, weights: Array, momentum: float
) -> None:
    """One receiver's momentum and gradient step, in place. A trace of zero weight was not recorded."""
    residual, carried = blended.copy(), np.complex64(momentum)
    for shot in range(len(spectra)):
        own, last, phase, unexplained = spectra[shot], previous[shot], phases[shot], residual[record[shot]]
        for f in range(len(own)):
            value = own[f]
            own[f], last[f] = value + carried * (value - last[f]), value
        if weights[shot]:
            for f in range(len(own)):
                unexplained[f] -= phase[f] * own[f]
    for shot in range(len(spectra)):
        own, phase, unexplained, weight = spectra[shot], phases[shot], residual[record[shot]], weights[shot]
        for f in range(len(own)):
            own[f] += weight * (phase[f].conjugate() * unexplained[f])
