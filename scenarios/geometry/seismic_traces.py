"""The header fields of a file's seismic traces, and simple questions about them."""

from functools import cached_property

import numpy as np

from scenarios.errors import require
from scenarios.formats.segy.trace_header import Field
from scenarios.formats.segy.traces import SegyTraces
from scenarios.geometry.trace_map import ranks
from scenarios.survey import Array

# What `data.shot_header` and `data.receiver_header` take besides a field.
ORDER, POSITION = "order", "position"
# Trace identification codes: dead and dummy; time break, uphole, sweep, timing, gun and vibrator signals.
_DEAD, _AUXILIARY = (2, 3), (*range(4, 11), *range(18, 22))
# Unknown, plain seismic data, and the standard's sensors and components.
_SEISMIC = (0, 1, *range(11, 18))


class SeismicTraces:
    """Auxiliary traces are left out. Dead ones are in, but their headers count for nothing: they are often blank.

    Attributes:
        numbers: of the traces in the file.
        dead: for all the file's traces.
        component: the trace identification code, with "other" and "unknown" as plain seismic data.
    """

    def __init__(self, file: SegyTraces) -> None:
        self.file, self.headers = file, file.headers()
        kind = self.headers.field(Field.KIND)
        self.dead = np.isin(kind, _DEAD)
        source, group = self.headers.positions()
        self.numbers = np.flatnonzero(~_auxiliary(kind, self.headers.field(Field.CHANNEL), group))
        self.alive, self.component = ~self.dead[self.numbers], np.maximum(kind[self.numbers], 1)
        require(self.alive.any(), f"{file.path}: every trace is marked dead or auxiliary in bytes 29-30")
        self.source, self.group = source[self.numbers], group[self.numbers]

    def __len__(self) -> int:
        return len(self.numbers)

    def field(self, byte: int) -> Array:
        return (self.headers.shot_points() if byte == Field.SHOT_POINT else self.headers.field(byte))[self.numbers]

    def varying(self, *fields: int) -> dict[int, Array]:
        """Those of `fields` that differ among the traces."""
        values = {byte: self.field(byte) for byte in fields if self.headers.may_vary(byte)}
        return {byte: key for byte, key in values.items() if self.varies(key)}

    @cached_property
    def group_place(self) -> Array:
        return place_numbers(self.group)

    def distinct(self, *keys: Array) -> int:
        return int(ranks(*(key[self.alive] for key in keys)).max()) + 1

    def varies(self, values: Array) -> bool:
        values = values[self.alive]
        return bool((values != values[0]).any())

    def tell_apart(self, *keys: Array) -> bool:
        """Whether no two traces agree in all of `keys`."""
        return self.distinct(*keys) == self.alive.sum()

    def follows(self, values: Array, key: Array) -> bool:
        """Whether traces that agree in `key` agree in `values`."""
        return self.distinct(key, values) == self.distinct(key)


def _auxiliary(kind: Array, channel: Array, group: Array) -> Array:
    """The traces that the standard's codes mark, and those that a recorder sets apart in two ways of its own.

    Its ways are a code that the seismic traces lack, a channel number below theirs, and no receiver position.
    """
    marked, seismic = np.isin(kind, _AUXILIARY), np.isin(kind, _SEISMIC) & (channel >= 0)
    if not seismic.any():
        return marked
    coded = ~np.isin(kind, (*_SEISMIC, *_DEAD))
    # Where no trace has a position, a further component would have about as many traces as the others.
    unplaced = blank(group) | (coded & ~group.any(axis=1) & (2 * coded.sum() < seismic.sum()))
    below = (channel < 0) | (coded & (channel < min(channel[seismic].min(), 1)))
    return marked | (np.sum([coded, unplaced, below], axis=0) >= 2)


def place_numbers(xy: Array) -> Array:
    """Number the different places along their longer axis, from 1; 0 for a blank position among others."""
    x, y = xy.T if np.ptp(xy[:, 0]) >= np.ptp(xy[:, 1]) else xy.T[::-1]
    return np.where(blank(xy), 0, np.unique(x + 1j * y, return_inverse=True)[1] + 1)


def blank(xy: Array) -> Array:
    """The origin is a real place only where the survey reaches it."""
    at_origin = ~xy.any(axis=1)
    if at_origin.all() or not at_origin.any():
        return np.zeros(len(xy), bool)
    elsewhere = xy[~at_origin]
    return at_origin & (np.abs(elsewhere).max(axis=1).min() > np.ptp(elsewhere, axis=0).max())
