"""What tables share with figures. It imports no Matplotlib, which is slow to load."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def as_text(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float | np.floating) else str(value)


def typeset(value: float, spec: str) -> str:
    """In the format `spec`, with a real minus sign; a dash if there is no value."""
    return "–" if np.isnan(value) else format(value, spec).replace("-", "−")


def with_interval(mean: float, half_width: float, metric: str) -> str:
    """Decibels to a tenth; shares, which crowd at 1, to four places; anything else to three figures."""
    if np.isnan(mean):
        return ""
    three_figures = int(np.clip(2 - np.floor(np.log10(abs(mean) or 1)), 0, 6))
    places = 1 if metric.endswith("_db") else 4 if metric in ("ssim", "late_gain") else three_figures
    text = typeset(mean, f"z.{places}f")
    return text if np.isnan(half_width) else f"{text} ± {half_width:.{places}f}"


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
