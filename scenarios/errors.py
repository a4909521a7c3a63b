"""The one error that users are meant to read, and the checks that raise it."""

import importlib
import math
import sys
from types import ModuleType


class InputError(ValueError):
    """Bad input. The message names the cause and the fix, and is shown without a traceback."""


class Unavailable(InputError):
    """Data that cannot be had on this machine. Their trials are n/a, with this message, and are tried again."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise InputError(message)


def require_positive(config: object, *fields: str) -> None:
    """Each named field of `config` is None, or a finite number above zero."""
    for field in fields:
        value = getattr(config, field)
        require(value is None or 0 < value < math.inf, f"{field} must be a number above 0, not {value}")


def require_within(config: object, field: str, low: float, high: float = math.inf) -> None:
    """The named field of `config` is None, or a finite number from `low` to `high`."""
    value = getattr(config, field)
    span = f"at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
    require(value is None or (math.isfinite(value) and low <= value <= high), f"{field} must be {span}, not {value}")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        quote = '"' if sys.platform == "win32" else "'"  # cmd.exe would hand single quotes on to pip.
        raise InputError(
            f"{module} is not installed. In the deblend-bench checkout, run: pip install {quote}.[{extra}]{quote}"
        ) from error
