"""The keys `repair.*`, which hold for any method."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from bench.config.fields import resolve
from methods.repair import Repair

REPAIR_DEFAULTS = {f"repair.{name}": default for name, default in asdict(Repair()).items()}


def repair_of(values: Mapping[str, Any]) -> Repair:
    """The Repair that the `repair.*` keys among `values` describe."""
    own = {key.removeprefix("repair."): value for key, value in values.items() if key.startswith("repair.")}
    return Repair(**resolve(Repair, own, "repair."))
