"""Telling an array's time axis from its others, so that a transposed one is not read in silence."""

import numpy as np

from scenarios.errors import require
from scenarios.formats.shared.arrays import ArrayFile
from scenarios.survey import Array

_SHORTEST, _MOST_ROWS, _MOST_SAMPLES = 32, 1024, 4_000_000
# Time is below the first of these, and the axis that was taken for time is above the second and the ratio.
_IS_TIME, _IS_NOT, _RATIO = 0.1, 0.2, 10
# Noise blurs the difference. Within these wider bounds there is a warning.
_MAY_BE_TIME, _LEAST_RATIO = 0.5, 3


def check_time_last(file: ArrayFile, continuous: bool) -> list[str]:
    """Refuse only where another axis is clearly time, and the last clearly is not. Returns any lesser doubts."""
    index, doubts = np.arange(file.count).reshape(file.shape[:-1]), []
    for axis, length in enumerate(index.shape):
        rows = min(length, _MOST_ROWS, _MOST_SAMPLES // file.samples)
        if rows < _SHORTEST:
            continue
        middle = tuple(slice(None) if n == axis else size // 2 for n, size in enumerate(index.shape))
        with np.errstate(invalid="ignore"):
            sheet = file.read(index[middle][(length - rows) // 2 :][:rows]).astype(float)
        if not (np.isfinite(sheet).all() and sheet.any()):
            continue
        across, along = _edge_powers(sheet.T), _edge_powers(sheet) if file.samples >= 8 else (np.inf, np.inf)
        signs = [(max(across), max(along))]
        if length > file.samples:
            # A raw trace may have an offset or a slow drift. Then only its smoothness tells that it is time.
            signs.append((across[1], along[1]))
        names = ["line", "shot", "receiver"][-index.ndim :] if index.ndim > 1 or continuous else ["shot"]
        found, usual = (",".join(file.as_stored([*names[:n], "time", *names[n:]])) for n in (axis, index.ndim))
        advice = (
            f"its time axis seems to be the one of length {length:,}, not {file.samples:,}. Name its axes in their "
            f"order: data.axes=[{found}], or [{usual}] to read it as it is"
        )
        is_time = any(other <= _IS_TIME and last >= max(_IS_NOT, _RATIO * other) for other, last in signs)
        require(not is_time, f"{file.path} looks transposed: {advice}")
        if any(other < _MAY_BE_TIME and last > max(_IS_NOT, _LEAST_RATIO * other) for other, last in signs):
            doubts.append(f"it may be transposed: {advice}")
    return doubts


def _edge_powers(rows: Array) -> tuple[float, float]:
    """The power at zero frequency and that near Nyquist, over the mean power.

    A seismic trace has next to none at either. Across traces, flat events lie at zero, and blending noise everywhere.
    """
    taper = np.hanning(rows.shape[1] + 2)[1:-1]
    power = np.square(np.abs(np.fft.rfft(rows * taper))).sum(axis=0)
    return float(power[0] / power.mean()), float(power[-max(len(power) // 10, 1) :].mean() / power.mean())
