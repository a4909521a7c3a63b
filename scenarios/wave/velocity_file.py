"""A velocity model in a file: a user's own, or Marmousi2."""

from contextlib import closing
from pathlib import Path

import numpy as np

from scenarios.data.public_file import PublicFile
from scenarios.errors import InputError, require
from scenarios.formats import named_by, open_traces
from scenarios.formats.contract import first_bytes
from scenarios.formats.shared.arrays import ArrayFile
from scenarios.paths import existing_file
from scenarios.survey import Array

# Metres a second. Anything outside is another unit, another quantity or misread bytes.
_SLOWEST, _FASTEST = 100.0, 10_000.0

# Martin, Wiley and Marfurt's model, as Daniel Köhn resampled it.
MARMOUSI2 = PublicFile(
    "marmousi2_vp_500x174.f32",
    "daniel-koehn/Theory-of-seismic-waves-II",
    "05_2D_acoustic_FD_modelling/DENISE-AC-Matlab-Edition/start/marmousi_II_marine.vp",
    "df13226857e7c45d906b5422e5955190df73e981",
    "2123cb08fe6cf81438a7b426a62b35ccc9d0699555ea99f8e1bda3400fc5831b",
    kilobytes=348,
)
MARMOUSI2_SHAPE, MARMOUSI2_SPACING = (500, 174), 20.0


def read_velocity(name: str, shape: tuple[int, int] | None = None) -> Array:
    """(x, z) in m/s and float32. Only a raw file needs `shape`; another must agree with it."""
    path = existing_file(name)
    is_array = first_bytes(path, 6) == b"\x93NUMPY"
    velocity = _all_traces(path) if is_array or named_by(path) else _raw(path, shape)
    require(
        shape is None or velocity.shape == tuple(shape),
        f"{path} has shape {velocity.shape}, and velocity_shape says {shape}; leave velocity_shape out",
    )
    require(min(velocity.shape) > 1, f"{path} has shape {velocity.shape}; it needs at least 2 values along x and z")
    _require_velocities(path, velocity)
    return velocity


def _all_traces(path: Path) -> Array:
    with closing(open_traces(path)) as file:
        if isinstance(file, ArrayFile):
            require(len(file.shape) == 2, f"{path} has shape {file.shape}; save the velocities as (x, z)")
        return file.read(np.arange(file.count))


def _raw(path: Path, shape: tuple[int, int] | None) -> Array:
    """Float32 with z running fastest, in the byte order that gives velocities."""
    if shape is None:
        raise InputError(f"{path} is not .npy, SEG-Y or SU; if it is raw float32, set velocity_shape=[x,z]")
    size = path.stat().st_size
    require(
        min(shape) > 0 and size == 4 * shape[0] * shape[1],
        f"{path} has {size:,} bytes, and {shape[0]} × {shape[1]} float32 values take {4 * shape[0] * shape[1]:,}; "
        "correct velocity_shape",
    )
    values = np.fromfile(path, "<f4")
    # Swapped bytes spread the exponents over their whole range, whatever the unit.
    values = max(values, values.byteswap(), key=lambda order: np.count_nonzero((order > 0.1) & (order < 1e5)))
    velocity = values.astype(np.float32).reshape(shape)
    if _plausible(velocity).all() and _roughness(velocity) > 3 * _roughness(velocity.reshape(shape[::-1])):
        raise InputError(
            f"{path} looks scrambled at shape {shape[0]} × {shape[1]}, and not at {shape[1]} × {shape[0]}; "
            "velocity_shape is [x,z], with z running fastest in the file"
        )
    return velocity


def _roughness(velocity: Array) -> float:
    return float(np.abs(np.diff(velocity, axis=0)).mean()) if len(velocity) > 1 else np.inf


def _plausible(velocity: Array) -> Array:
    return (velocity >= _SLOWEST) & (velocity <= _FASTEST)


def _require_velocities(path: Path, velocity: Array) -> None:
    wrong = np.argwhere(~_plausible(velocity))
    if len(wrong):
        x, z = wrong[0]
        in_kilometres = ((velocity >= _SLOWEST / 1000) & (velocity <= _FASTEST / 1000)).all()
        raise InputError(
            f"{path} holds {velocity[x, z]:g} at x index {x}, z index {z}; velocities must be from {_SLOWEST:g} to "
            f"{_FASTEST:g} m/s" + (". These look like km/s: multiply them by 1000" if in_kilometres else "")
        )
