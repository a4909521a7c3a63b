"""How fast a method goes through its schedule."""

import numpy as np

from scenarios.survey import Array

# The pace is set anew after this many iterations, in which `wiener` uses each of its windows once.
_SPAN = 4
# No schedule is run in fewer iterations than this, unless fewer are asked for.
_FEWEST = 40
# The estimate is allowed this many times more drift at the end than at the start: a low level holds it less firmly.
_LOOSENING = 4.0


class Pace:
    """Steps through the stages of a schedule: singly while the estimate is on the move, and faster once it settles.

    The drift is the energy of the estimate's change over a few iterations, over that of a gradient step. It is zero
    at a fixed point, where the projection undoes each step. It goes as the square of the pace, which is steered so
    that the drift stays near `drift`.

    Attributes:
        stage: the one to run next. The last stage is always run, and the one after it is `stages`.
        done: how many iterations have been run.
    """

    def __init__(self, stages: int, drift: float) -> None:
        self.stage = 0
        self._stages, self._drift = stages, drift
        self._longest = max(stages / _FEWEST, 1) if drift else 1
        self._stride = max(self._longest / 2, 1)
        self._position, self.done = 0.0, 0
        self._earlier: Array | None = None

    def advance(self, data: Array, step_energy: float) -> None:
        """Move on from an iteration that gave `data`."""
        self.done += 1
        if self._longest > 1 and self.done % _SPAN == 0:
            if self._earlier is None:
                self._earlier = np.zeros_like(data)
            self._earlier -= data
            change = float(np.square(self._earlier, out=self._earlier).sum())
            allowed = self._drift * _LOOSENING ** (self._position / self._stages) * step_energy
            factor = np.clip(np.sqrt(allowed / change), 0.5, 1.5) if change else 1.5
            self._stride = float(np.clip(self._stride * factor, 1, self._longest))
            self._earlier[:] = data
        self._position += self._stride
        last = self._stages - 1
        self.stage = self._stages if self.stage == last else min(int(self._position), last)
