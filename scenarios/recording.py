"""All that a method is given."""

from dataclasses import dataclass, replace

import numpy as np

from scenarios.blending import Blending
from scenarios.survey import Array, Geometry


@dataclass(frozen=True, eq=False)
class Recording:
    """The continuous record, (receivers, length) in float32, with its firing times and geometry."""

    blended: Array
    blending: Blending
    geometry: Geometry

    @property
    def times(self) -> Array:
        """(shots,) seconds from the first sample of `blended`, as logged; NaN for a shot that was not fired."""
        return self.blending.times

    @property
    def dt(self) -> float:
        return self.blending.dt

    @property
    def shape(self) -> tuple[int, int, int]:
        """(shots, receivers, samples) of the data to estimate."""
        return len(self.times), len(self.blended), self.blending.samples

    def pseudo_deblended(self) -> Array:
        """The record cut at the firing times, (shots, receivers, samples), with zeros at missing shots."""
        return self.blending.adjoint(self.blended)

    def residual(self, estimate: Array) -> Array:
        """What `estimate` leaves unexplained, (receivers, length)."""
        predicted = self.blending.forward(estimate)
        return np.subtract(self.blended, predicted, out=predicted)

    def fired_at(self, times: Array) -> "Recording":
        """The same record with other firing times."""
        return replace(self, blending=self.blending.fired_at(times))

    def without(self, lost: Array) -> "Recording":
        """The same recording, had the samples where `lost`, (receivers, length), is True not been recorded."""
        old = self.blending
        recorded = ~lost if old.recorded is None else old.recorded & ~lost
        blending = Blending(old.times, old.dt, old.samples, old.live, old.length, recorded)
        return Recording(self.blended * recorded, blending, self.geometry)

    def normalised(self) -> tuple["Recording", float]:
        """A copy whose largest amplitude is 1, and the factor that restores it; keeps float32 powers in range."""
        scale = float(np.abs(self.blended).max()) or 1.0
        return replace(self, blended=self.blended / np.float32(scale)), scale
