"""Repairs of a recording. They lie above the methods, which know nothing of them, so every method gets the same help.

`running.estimates` is the one way to run a method under them.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Switch: TypeAlias = bool | Literal["auto"]


@dataclass(frozen=True, kw_only=True)
class Repair:
    """Which repairs to make. Each is on, off, or `auto`: made only where the record shows the need.

    Attributes:
        retime: correct the firing times.
        despike: remove spikes.
        deswell: remove swell noise.
        stations: lay the shots out by their positions. Evenly spaced shots are left alone, so `auto` is the same as on.
    """

    retime: Switch = False
    despike: Switch = False
    deswell: Switch = False
    stations: Switch = True


# What `deblend` starts from, since nobody knows the faults of field data beforehand.
AS_NEEDED = Repair(retime="auto", despike="auto", deswell="auto")
