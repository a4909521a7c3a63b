"""Sharing a record among its shots in proportion to their power.

Waves weaken with time and offset, so amplitude alone says much about the shot that a sample belongs to. If the samples
of d are independent, with the variances W, its likeliest value given a record b is W Bᴴ (B W Bᴴ)⁻¹ b.
"""

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from methods.shared.stations import live_traces
from scenarios import Recording
from scenarios.survey import Array

# The least power, as a fraction of the receiver's largest.
_FLOOR = 1e-5
# A power that counts as zero, well above where float32 underflows.
_SILENCE = 1e-20
# A delay between samples spreads each sample over its neighbours, so B W is raised to its largest among this many.
_SPREAD = 9
# B W Bᴴ is diagonal for firing times on samples. Between samples, this many steps of conjugate gradients invert it.
_STEPS = 4
# A method's envelope is a mean over this many shots, and over one of this many parts of a trace.
_WINDOW = 9, 20
# It is flatter than the power itself, so that a shot which it underrates can still claim its energy.
_EXPONENT = 0.7
# Before there is an estimate to take it from, it is fitted to the record in this many passes.
_PASSES = 12
# Every sample is granted this many times the median power of what is still unexplained, and less at the start, when
# that is the whole record. So where the record is about as strong throughout, the envelope is flat and gives way.
_DOUBT, _FIRST_DOUBT = 3.0, 0.3


class Envelope:
    """The power W that each sample of the shot records is expected to have.

    Args:
        unit: a recording whose largest amplitude is 1.
        power: (shots, receivers, samples) in float32, above zero.

    Attributes:
        total: (receivers, length), the power of the record: a bound on the diagonal of B W Bᴴ.
    """

    def __init__(self, unit: Recording, power: Array) -> None:
        self._unit, self.power = unit, power
        least = power.min(axis=(0, 2))[:, None]
        self.total = np.maximum(maximum_filter1d(unit.blending.forward(power), _SPREAD, axis=1), least)

    @classmethod
    def fading(cls, unit: Recording) -> "Envelope":
        """A first guess, (t/T + 0.1)⁻² for every trace of length T."""
        decay = (np.arange(unit.shape[2], dtype=np.float32) / unit.shape[2] + 0.1) ** -2
        return cls(unit, np.broadcast_to(decay, unit.shape))

    @classmethod
    def from_record(cls, unit: Recording) -> "Envelope":
        """The envelope that a method starts with."""
        data = cls.fading(unit).rough_shares(unit.blended)
        for _ in range(_PASSES - 1):
            data = cls(unit, local_power(unit, data, *_WINDOW)).rough_shares(unit.blended)
        return cls._cautious(unit, data, _FIRST_DOUBT * _usual_power(unit, unit.blended))

    def following(self, data: Array, residual: Array) -> "Envelope":
        """The envelope of a method's estimate, with its shares of the residual: what it missed has power too."""
        fitted = self.rough_shares(residual)
        fitted += data
        return self._cautious(self._unit, fitted, _DOUBT * _usual_power(self._unit, residual))

    @classmethod
    def _cautious(cls, unit: Recording, data: Array, doubt: Array) -> "Envelope":
        power = local_power(unit, data, *_WINDOW)
        power += doubt
        return cls(unit, np.power(power, np.float32(_EXPONENT), out=power))

    def rough_shares(self, record: Array) -> Array:
        """W Bᴴ (record / total): `shares` for the price of one adjoint. They add up to a little less than `record`."""
        shares = self._unit.blending.adjoint(record / self.total)
        return np.multiply(shares, self.power, out=shares)

    def shares(self, record: Array) -> Array:
        """W Bᴴ (B W Bᴴ)⁻¹ record, by conjugate gradients for each receiver, with `total` as the preconditioner."""
        blending = self._unit.blending
        # The gaps between records hold noise that no shot can take, and the solver must not try to fit it.
        covered = blending.forward(np.ones(self.power.shape, np.float32)) > 0.5
        scale = np.abs(record).max() or np.float32(1)
        left, shares = record * covered / scale, np.zeros(self.power.shape, np.float32)
        direction, last = np.zeros_like(left), np.zeros(len(left))
        for _ in range(_STEPS):
            scaled = left / self.total
            size = _products(left, scaled)
            direction = scaled + _ratio(size, last) * direction
            change = blending.adjoint(direction)
            change *= self.power
            blended = blending.forward(change) * covered
            length = _ratio(size, _products(direction, blended))
            change *= length
            shares += change
            left, last = left - length * blended, size
        return np.multiply(shares, scale, out=shares)


def local_power(unit: Recording, data: Array, shots: int, parts: int) -> Array:
    """The mean square of `data` over so many `shots` of a vessel, and over one of so many `parts` of a trace.

    Missing shots and dead traces are left out of the mean. The result is above zero everywhere.
    """
    heard = (unit.blending.fired[:, None] & live_traces(unit.geometry)).astype(np.float32)[..., None]
    power = uniform_filter1d(np.square(data) * heard, max(unit.shape[2] // parts, 1), axis=2)
    for own in unit.geometry.gathers:
        share = np.maximum(uniform_filter1d(heard[own], shots, axis=0), 1 / shots)
        power[own] = uniform_filter1d(power[own], shots, axis=0) / share
    power += _FLOOR * power.max(axis=(0, 2), keepdims=True) + _SILENCE
    return power


def _usual_power(unit: Recording, record: Array) -> Array:
    """(receivers, 1): the median, over the stretches of `record` that are not silent, of its power for each shot."""
    length = max(unit.shape[2] // _WINDOW[1], 1)
    starts = np.arange(0, record.shape[1], length)
    powers = np.add.reduceat(np.square(record) / unit.blending.fold, starts, axis=1) / length
    return np.array([[np.median(own[own > 0]) if own.any() else 0] for own in powers], np.float32)


def _products(first: Array, second: Array) -> Array:
    return np.einsum("rt,rt->r", first, second, dtype=float)


def _ratio(above: Array, below: Array) -> Array:
    """(receivers, 1) in float32; zero for a receiver that has nothing left to share."""
    return np.divide(above, below, out=np.zeros_like(above), where=below > 0).astype(np.float32)[:, None]
