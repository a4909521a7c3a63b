"""Writing each finished block, and keeping the little of it that the result needs."""

import math

import numpy as np

from bench.field.one_block import Block
from scenarios import Recording
from scenarios.field import Records
from scenarios.formats.contract import Write
from scenarios.survey import Array


class Totals:
    """Blocks may come in any order, and give the same totals.

    Attributes:
        spikes, swell: by receiver, the spikes and the share of the energy, as swell, that were removed.
        pictured: (shots, samples), pseudo-deblended and deblended, of the live receiver nearest the middle of the
            spread; None while all are silent.
    """

    def __init__(self, records: Records, write: Write) -> None:
        self._records, self._write = records, write
        self._energy, self._unexplained, self.spikes, self.swell = np.zeros((4, records.shape[1]))
        self._nearest = math.inf
        self.pictured: list[Array] | None = None

    def keep(self, receivers: slice, recording: Recording, block: Block) -> None:
        as_input, total = self._records.as_input, self._records.shape[1]
        self._write(receivers, as_input(block.data, receivers))
        self._energy[receivers], self._unexplained[receivers.start] = block.energy, block.unexplained
        self.spikes[receivers], self.swell[receivers] = block.spikes, block.swell
        # Of two that are equally near, the first is taken.
        distance = np.where(block.energy > 0, np.abs(np.arange(total)[receivers] - total // 2 + 0.25), np.inf)
        if distance.min() < self._nearest:
            self._nearest, shown = distance.min(), (recording.pseudo_deblended(), block.data)
            self.pictured = [as_input(data, receivers)[:, distance.argmin()].copy() for data in shown]

    @property
    def misfit(self) -> float:
        return math.sqrt(self._unexplained.sum() / self._energy.sum())
