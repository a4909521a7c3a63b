"""The faults of a raw record that have one right answer: gaps, clipping, a constant offset and mains hum.

Each receiver is judged by its own samples alone, so the result does not depend on the block that it is read in.
"""

from scenarios.field.faults.mending import Faults, Mender

__all__ = ["Faults", "Mender"]
