"""The harness, and its Python API. Names load on first use, so that the command line starts at once."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bench.api import (
        Deblended,
        Results,
        available,
        blend,
        build,
        check,
        deblend,
        examples,
        frontier,
        merge,
        register_configs,
        report,
        run,
        score,
        table,
        tune,
    )

__all__ = [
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
    from bench import api

    return getattr(api, name)
