"""Plug-and-play: a user's denoiser in place of the shared loop's projection."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import Descent, projected_gradient
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.spectrum import recorded_noise
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class Denoiser(Descent):
    """Your own `denoise(gather, sigma)` in the shared loop, as plug-and-play: method.function=mine.py:denoise.

    Attributes:
        function: takes one vessel's gather at one receiver, (shots, samples) in float32, and gives it denoised.
            `sigma`, if it has such an argument, is the standard deviation of what is to be removed, in the gather's
            units. Those are such that the record's largest amplitude is 1. `dt` is the sample interval.
        volumes: give it all receivers at once, (shots, receivers, samples); or on a grid of shots, each receiver's
            (lines, shots per line, samples). It is also on if `function` has such an attribute that is true.
        parameters: further arguments of `function`, by name.
        first_sigma, last_sigma: as multiples of the RMS of the receiver's record. `sigma` falls geometrically from one
            to the other, or to the noise if that is higher.
        noise_weight: scales the estimated noise; 0 ignores it.
        trained_on: the data that `function` has learned from, if it has no such attribute itself.
    """

    function: Callable[..., Any]
    parameters: Mapping[str, Any] = field(default_factory=dict)
    volumes: bool = False
    first_sigma: float = 4.0
    last_sigma: float = 0.005
    noise_weight: float = 1.0
    trained_on: tuple[str, ...] = ()
    iterations: int = 50
    step: float = 1.2
    momentum: float = 0.5
    burst_tilt: float = 0.7

    search_space: ClassVar[SearchSpace] = {
        "first_sigma": Span(0.5, 20.0, log=True),
        "last_sigma": Span(0.001, 0.1, log=True),
        "momentum": Span(0.0, 0.75),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require(callable(self.function), "function must be one, as in method.function=mine.py:denoise")
        require_positive(self, "first_sigma", "last_sigma")
        require_within(self, "noise_weight", 0)
        object.__setattr__(self, "trained_on", self.trained_on or getattr(self.function, "trained_on", ()))

    @property
    def depends_on(self) -> Any:
        return getattr(self.function, "depends_on", ())

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        unit, _ = recording.normalised()
        # A gradient step passes this share of the record's noise on to the shots.
        floor = np.sqrt(self.noise_weight * recorded_noise(unit) * self.step / float(unit.blending.fold.mean()))
        rms = np.sqrt(np.mean(np.square(unit.blended, dtype=float), axis=1))
        denoise, pieces = self._with_sigma(recording.dt), list(self._pieces(recording, rms))

        def project(data: Array, iteration: int) -> Array:
            # In turn, since a user's function may not bear two threads.
            for place, level in pieces:
                last = max(self.last_sigma * level, floor)
                first = max(self.first_sigma * level, last)
                sigma = float(first * (last / first) ** (iteration / max(self.iterations - 1, 1)))
                gather = data[place]
                denoised = np.asarray(denoise(gather, sigma))
                require(
                    denoised.shape == gather.shape and denoised.dtype.kind in "fiu",
                    f"the denoiser gave {denoised.dtype} of shape {denoised.shape}; it must give a real array of "
                    f"the gather's shape, {gather.shape}",
                )
                data[place] = denoised
            return data

        yield from projected_gradient(recording, project, self, noise_weight=self.noise_weight)

    def _pieces(self, recording: Recording, rms: Array) -> Iterator[tuple[tuple[Any, ...], float]]:
        """Where in the data each call's array is, and the RMS of its record. A dead receiver needs no call."""
        geometry, live = recording.geometry, np.flatnonzero(rms)
        if not (self.volumes or getattr(self.function, "volumes", False)):
            yield from (((shots, receiver), rms[receiver]) for receiver in live for shots in geometry.gathers)
        elif geometry.grid and min(geometry.grid) > 1:
            shots = np.arange(recording.shape[0]).reshape(geometry.grid)
            yield from (((shots, receiver), rms[receiver]) for receiver in live)
        elif len(live):
            yield from (((shots,), np.sqrt(np.mean(rms[live] ** 2))) for shots in geometry.gathers)

    def _with_sigma(self, dt: float) -> Callable[[Array, float], Any]:
        """`function`, called with `sigma` if it has an argument of that name, or a second one that needs a value."""
        taken = list(inspect.signature(getattr(self.function, "forward", self.function)).parameters.values())[1:]
        named = {"dt": dt} if any(one.name == "dt" and one.kind != one.POSITIONAL_ONLY for one in taken) else {}
        named |= self.parameters
        if any(one.name == "sigma" and one.kind != one.POSITIONAL_ONLY for one in taken):
            return lambda gather, sigma: self.function(gather, sigma=sigma, **named)
        needed = [one for one in taken if one.default is one.empty and one.kind < one.VAR_POSITIONAL]
        if needed and needed[0].name not in named:
            return lambda gather, sigma: self.function(gather, sigma, **named)
        return lambda gather, _: self.function(gather, **named)
