"""The harness, and its Python API. Names load on first use, so that the command line starts at once."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bench.api import *  # noqa: F403

__all__ = [  # noqa: F405
    "Deblended",
    "Results",
    "available",
    "blend",
    "build",
    "check",
    "deblend",
    "examples",
    "frontier",
    "merge",
    "register_configs",
    "report",
    "run",
    "score",
    "table",
    "tune",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'bench' has no attribute '{name}'")

    return getattr(importlib.import_module("bench.api"), name)
