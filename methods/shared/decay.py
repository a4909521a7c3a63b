"""How compressible a blended frequency slice is: figure 2 of Kumar, Wason and Herrmann (2015)."""

from collections.abc import Sequence

import numpy as np

from methods.shared.curvelet_frame import CurveletFrame
from methods.shared.layouts import midpoint_offset, source_channel
from methods.shared.slices import require_line
from scenarios import Recording
from scenarios.errors import require
from scenarios.survey import Array

_SCALES, _WEDGES = 4, 3


def decay_curves(recording: Recording, frequencies: Sequence[float]) -> dict[tuple[str, str, float], Array]:
    """Magnitudes of the first vessel's pseudo-deblended slices, in falling order and over the largest.

    The keys are (measure, domain, hertz): "singular values" or "curvelet coefficients", and "source-channel" or
    "midpoint-offset". Raises NotApplicable unless the data are a 2-D line with many receivers.
    """
    geometry, nyquist = recording.geometry, 0.5 / recording.dt
    require(all(0 <= hertz <= nyquist for hertz in frequencies), f"frequencies must be from 0 to {nyquist:g} Hz")
    require_line(recording)
    layouts = {
        "source-channel": source_channel(geometry, (max(map(len, geometry.gathers)), geometry.receivers)),
        "midpoint-offset": midpoint_offset(geometry),
    }
    data = recording.normalised()[0].pseudo_deblended()
    curves = {}
    for hertz in frequencies:
        angle = (2 * np.pi * hertz * recording.dt * np.arange(data.shape[2])).astype(np.float32)
        traces = data @ np.cos(angle) - 1j * (data @ np.sin(angle))
        for domain, layout in layouts.items():
            matrix = layout.matrices(traces)[0]
            frame = CurveletFrame(matrix.shape, _SCALES, _WEDGES)
            image = np.pad(matrix, [(0, more) for more in np.subtract(frame.padded, matrix.shape)])
            curves["singular values", domain, float(hertz)] = _decay(np.linalg.svdvals(matrix))
            curves["curvelet coefficients", domain, float(hertz)] = _decay(frame.analyse(image[None])[0])
    return curves


def _decay(values: Array) -> Array:
    magnitudes = np.sort(np.abs(values))[::-1]
    return magnitudes / (magnitudes[0] or 1)
