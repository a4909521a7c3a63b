"""Checking what a method gives."""

from typing import Any

import numpy as np

from scenarios import Recording
from scenarios.errors import require
from scenarios.survey import Array


def as_data(data: Any, recording: Recording) -> Array:
    """What a method gave, as (shots, receivers, samples) in float32."""
    require(
        isinstance(data, np.ndarray) and data.dtype.kind in "fiu",
        f"the method gave {getattr(data, 'dtype', type(data).__name__)}; it must give a real NumPy array",
    )
    if recording.shape[1] == 1 and data.ndim == 2:
        data = data[:, None]
    require(
        data.shape == recording.shape,
        f"the method gave shape {data.shape}; it must give (shots, receivers, samples) = {recording.shape}",
    )
    return np.ascontiguousarray(data, np.float32)
