"""Whose energy a peak of the slant stack is, to judge by amplitude.

A few strong traces stack about as well late in one shot as early in the next, and a greedy search never takes an event
back. So the search is steered to the shots that the record's envelope favours.
"""

import numpy as np

from methods.omp.slant import BLOCK
from methods.shared.envelope import Envelope
from scenarios import Recording
from scenarios.survey import Array


class Claims:
    """For each trace and block of the slant stack: the record's energy there, and the part that the envelope gives it.

    Args:
        weight: the most that a peak can lose of its standing.
    """

    def __init__(self, unit: Recording, envelope: Envelope, weight: float) -> None:
        starts = np.arange(0, unit.shape[2], BLOCK)
        self._own, self._heard = (
            np.add.reduceat(np.square(data), starts, axis=2, dtype=float)
            for data in (envelope.rough_shares(unit.blended), unit.pseudo_deblended())
        )
        self._least = 1 - weight

    def trust(self, runs: list[Array], receiver: int) -> Array:
        """(runs, blocks): the share of the energy that is claimed by each run, which is given as its shots."""
        shares = [
            self._own[shots, receiver].sum(axis=0) / (self._heard[shots, receiver].sum(axis=0) + 1e-30)
            for shots in runs
        ]
        return np.clip(shares, self._least, 1).reshape(len(runs), self._own.shape[2])
