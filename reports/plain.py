"""What tables share with figures. It imports no Matplotlib, which is slow to load."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def as_text(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float | np.floating) else str(value)


def typeset(value: float, spec: str) -> str:
    """In the format `spec`, with a real minus sign; a dash if there is no value."""
    return "–" if np.isnan(value) else format(value, spec).replace("-", "−")
