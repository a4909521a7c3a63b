"""Separation frequency slice by frequency slice, as in Kumar, Wason and Herrmann (2015).

A method keeps a slice in a layout of its own: a flat `model`, with `cells` (shots, receivers) giving each trace's
place in it, or −1 for a dead trace.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numba
import numpy as np

from methods.contract import Estimate, NotApplicable
from methods.shared.descent import spread_residual
from methods.shared.records import RecordSpectra
from methods.shared.spectrum import recorded_noise
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

# With fewer, a slice is too narrow to have structure along its receiver axis.
_LEAST_RECEIVERS = 8


@dataclass(frozen=True, kw_only=True)
class BasisPursuit:
    """The options of a method that minimises a norm subject to ‖b − A x‖ ≤ ε.

    Attributes:
        iterations: projected-gradient steps, at most, for each problem.
        tolerance: ε over the norm of the strongest frequency slice. Slices weaker than ε are left at zero.
        add_residual: spread what the estimate leaves unexplained back over the shots.
        noise_weight: ε² is at least this many times the energy of the noise in a slice; 0 ignores the noise.
    """

    iterations: int = 100
    tolerance: float = 0.02
    add_residual: bool = False
    noise_weight: float = 1.0

    def __post_init__(self) -> None:
        require_positive(self, "iterations")
        require_within(self, "noise_weight", 0)
        require(0 < self.tolerance < 1, f"tolerance must be above 0 and below 1, not {self.tolerance}")


def require_line(recording: Recording) -> None:
    if recording.geometry.receivers < _LEAST_RECEIVERS:
        raise NotApplicable(f"frequency slices need a line of at least {_LEAST_RECEIVERS} receivers")


class Slices:
    """The frequency slices of a recording that hold more than the misfit allowed, each scaled to unit norm.

    Attributes:
        band: their indices among `records.frequencies`; the other attributes have an entry for each.
        frequencies: hertz.
        blended: (slices, records, receivers).
        phases: (slices, shots).
        misfits: ε for each scaled slice.
    """

    def __init__(self, recording: Recording, tolerance: float, noise_weight: float = 0.0) -> None:
        require_line(recording)
        self._recording = recording
        unit, scale = recording.normalised()
        self.records = records = RecordSpectra(unit)
        norms = np.array([np.linalg.norm(spectrum) for spectrum in records.spectra])
        noise = recorded_noise(unit) * records.recorded * recording.shape[1] if noise_weight else 0.0
        misfit = max(tolerance * norms.max(), np.sqrt(noise_weight * noise))
        # The energy of n complex samples of noise varies by 1/√n of itself.
        self.band = np.flatnonzero(norms**2 > max(misfit**2, noise * (1 + 3 / np.sqrt(records.spectra[0].size))))
        self.frequencies = records.frequencies[self.band]
        self.blended = records.spectra[self.band]
        self.blended /= norms[self.band, None, None]
        self.phases = records.phases(self.frequencies)
        self.misfits = misfit / norms[self.band]
        self._scales = norms[self.band] * np.float32(scale)

    def separate(
        self, solve: Callable[[Array], Iterable[Array]], cells: Array, add_residual: bool, run: int = 1
    ) -> Estimate:
        """`solve` takes the numbers of up to `run` neighbouring slices, and gives a model for each.

        Runs are solved in parallel, and do not depend on the number of threads.
        """
        spectra = np.zeros((self.band.max(initial=0) + 1, *cells.shape), np.complex64)

        def fill(numbers: Array) -> None:
            for number, model in zip(numbers, solve(numbers), strict=True):
                spectra[self.band[number]] = np.where(cells >= 0, model[cells], 0) * self._scales[number]

        if count := len(self.band):
            # An even number of runs keeps two cores busy to the end.
            thread_map(fill, np.array_split(np.arange(count), min(2 * -(-count // (2 * run)), count)))
        data = self.records.to_time(spectra)
        notes = {"slices": len(self.band), "highest_hz": float(self.frequencies.max(initial=0))}
        return Estimate(spread_residual(self._recording, data) if add_residual else data, notes)


@numba.njit(cache=True, nogil=True, fastmath=True)
def blend_slice(model: Array, cells: Array, phases: Array, record: Array, blended: Array) -> None:
    """Add each trace of `model`, delayed, to its record in `blended` (records, receivers)."""
    for shot in range(len(cells)):
        phase, places, sums = phases[shot], cells[shot], blended[record[shot]]
        for receiver in range(len(places)):
            if places[receiver] >= 0:
                sums[receiver] += phase * model[places[receiver]]


@numba.njit(cache=True, nogil=True, fastmath=True)
def cut_slice(blended: Array, cells: Array, phases: Array, record: Array, model: Array) -> None:
    """The adjoint of `blend_slice`, added to `model`."""
    for shot in range(len(cells)):
        phase, places, values = phases[shot].conjugate(), cells[shot], blended[record[shot]]
        for receiver in range(len(places)):
            if places[receiver] >= 0:
                model[places[receiver]] += phase * values[receiver]
