"""The two files through which a program gets a recording and gives back its estimate."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from scipy.io import loadmat, savemat

from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.survey import Array

NAMES = ("blended", "pseudo_deblended", "times", "dt", "source_xy", "receiver_xy", "vessel", "grid", "live", "recorded")
HOW_TO_SAVE = {".npz": "numpy.savez(path, data=data)", ".mat": "save('-v7', path, 'data')", ".h5": "a dataset /data"}


def write_input(path: Path, recording: Recording, parameters: Mapping[str, Any]) -> None:
    """In the format that the ending names. The last three of NAMES are there only if the recording has them."""
    geometry = recording.geometry
    values = (recording.blended, recording.pseudo_deblended(), recording.times, recording.dt)
    layout = (geometry.source_xy, geometry.receiver_xy, geometry.vessel, geometry.grid, geometry.live)
    named = dict(zip(NAMES, (*values, *layout, recording.blending.recorded), strict=True)) | dict(parameters)
    content: dict[str, Any] = {name: value for name, value in named.items() if value is not None}
    if path.suffix == ".npz":
        np.savez(path, **content)
    elif path.suffix == ".mat":
        # MATLAB's arithmetic with an integer rounds, and its own numbers are all doubles.
        numeric = [name for name, value in content.items() if np.asarray(value).dtype.kind in "fiu"]
        savemat(path, content | {name: np.asarray(content[name], float) for name in numeric}, oned_as="column")
    else:
        with h5py.File(path, "w") as file:
            for name, value in content.items():
                file[name] = value


def read_output(path: Path) -> Array:
    """The array `data` that a program has written."""
    advice = f"it must save `data` in the file that its last argument names, as by {HOW_TO_SAVE[path.suffix]}"
    require(path.is_file(), f"the program wrote no output; {advice}")
    return read_data(path, "the program's output")


def read_data(path: Path, called: str) -> Array:
    require(path.suffix in HOW_TO_SAVE, f"{called} must end in one of {', '.join(HOW_TO_SAVE)}")
    try:
        return _read(path)
    except Exception as error:
        advice = f"it must hold `data`, as saved by {HOW_TO_SAVE[path.suffix]}"
        raise InputError(f"{called} cannot be read ({type(error).__name__}: {error}); {advice}") from None


def _read(path: Path) -> Array:
    if path.suffix == ".npz":
        with np.load(path) as archive:
            return np.asarray(archive["data"])
    if h5py.is_hdf5(path):
        with h5py.File(path) as file:
            # MATLAB's version 7.3 is HDF5 with the axes reversed.
            return np.asarray(file["data"][()].T if path.suffix == ".mat" else file["data"][()])
    return np.asarray(loadmat(path)["data"])
