"""The metrics that `metrics=` adds by name. Each public function here is one, just as in a user's file."""

import numpy as np
from scipy.ndimage import uniform_filter

from bench.trial.metrics import decibels
from methods import NotApplicable
from scenarios import Geometry
from scenarios.survey import Array

_SSIM_WINDOW = 7
# A sample that moveout stretches by more than this is left out of the stack.
_STRETCH_MUTE = 0.5


def ssim(clean: Array, estimate: Array) -> float:
    """The mean structural similarity of the receivers' gathers, in windows of 7 × 7, over the clean data's range.

    It is that of Wang, Bovik, Sheikh and Simoncelli (2004), "Image quality assessment: from error visibility to
    structural similarity", with uniform windows.
    """
    if min(clean.shape[0], clean.shape[2]) < _SSIM_WINDOW:
        raise NotApplicable(f"it needs {_SSIM_WINDOW} shots and {_SSIM_WINDOW} samples")
    scale, edge, unbiased = float(np.ptp(clean)), _SSIM_WINDOW // 2, _SSIM_WINDOW**2 / (_SSIM_WINDOW**2 - 1)
    found = []
    for receiver in np.flatnonzero(clean.any(axis=(0, 2))):
        x, y = (data[:, receiver].astype(np.float64) / scale for data in (clean, estimate))
        mean_x, mean_y, squares, product = (uniform_filter(one, _SSIM_WINDOW) for one in (x, y, x * x + y * y, x * y))
        means, mean_product = mean_x**2 + mean_y**2, mean_x * mean_y
        luminance = (2 * mean_product + 0.01**2) / (means + 0.01**2)
        structure = (2 * unbiased * (product - mean_product) + 0.03**2) / (unbiased * (squares - means) + 0.03**2)
        found.append((luminance * structure)[edge:-edge, edge:-edge].mean())
    return float(np.mean(found))


def psnr_db(clean: Array, estimate: Array) -> float:
    """The square of the clean data's range, over the mean squared error of their live traces."""
    error = (clean - estimate)[clean.any(axis=2)].astype(np.float64)
    return float(decibels(float(np.ptp(clean)) ** 2, float(np.mean(error**2))))


def nrms(clean: Array, estimate: Array) -> float:
    """The median trace's 2 rms(clean − estimate) / (rms(clean) + rms(estimate)), from 0 to 2."""
    live = clean.any(axis=2)
    error, *sizes = (
        np.linalg.norm(one[live].astype(np.float64), axis=1) for one in (clean - estimate, clean, estimate)
    )
    return float(np.median(2 * error / sum(sizes)))


def late_gain(clean: Array, estimate: Array) -> float:
    """The share of the clean amplitude that comes back in the record's second half: ⟨estimate, clean⟩ / ‖clean‖²."""
    wanted, found = (data[..., clean.shape[2] // 2 :].astype(np.float64) for data in (clean, estimate))
    if not wanted.any():
        raise NotApplicable("the second half of the record is silent")
    return float(np.vdot(found, wanted) / np.vdot(wanted, wanted))


def q_stack_db(clean: Array, estimate: Array, dt: float, geometry: Geometry, velocities: Array | None) -> float:
    """Quality after normal moveout and a mean stack of each midpoint. `velocities` has rows of seconds and m/s."""
    from methods.nmo_median.midpoints import sort_by_midpoint
    from methods.nmo_median.moveout import arrival_times, nmo

    if velocities is None:
        raise NotApplicable("the velocities of these data are not known; give them as velocities=[[0,1500],[2,2400]]")
    zero_offset, energies = np.arange(clean.shape[2]), np.zeros(2)
    slowness = 1 / (dt * np.interp(zero_offset * dt, *np.transpose(velocities)))
    for gather in (gather for line in sort_by_midpoint(geometry) for gather in line):
        times, traces = arrival_times(gather.offsets, slowness), (gather.shots, gather.receivers)
        used = (times <= (1 + _STRETCH_MUTE) * zero_offset) & (times <= zero_offset[-1])
        for number, data in enumerate((clean[traces], clean[traces] - estimate[traces])):
            stack = (nmo(data, times) * used).sum(axis=0, dtype=np.float64) / np.maximum(used.sum(axis=0), 1)
            energies[number] += stack @ stack
    return float(decibels(*energies))
