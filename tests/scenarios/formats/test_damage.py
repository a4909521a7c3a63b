"""Any damaged data file gives a survey or a clear error."""

import random

import h5py
import numpy as np
import pytest
import scipy.io

from scenarios import InputError
from scenarios.data.file import File

DATA = np.random.default_rng(0).standard_normal((4, 3, 10), np.float32)
# Rounds of damage: fewer where a library reads the file in a process of its own.
ROUNDS = {"a.sgy": 120, "a.su": 60, "a.npy": 40, "a.npz": 40, "a.rsf": 100, "a.mat": 10, "packed.mat": 6, "a.h5": 10}


def sample(path, segy_bytes):
    def header(trace):
        shot, channel = divmod(trace, 3)
        return {9: ("i", shot), 13: ("i", channel), 73: ("i", 25 * shot), 81: ("i", 10 * channel)}

    if path.suffix in (".sgy", ".su"):
        binary, su = {3501: ("B", 2), 3507: ("I", 1)}, path.suffix == ".su"
        return segy_bytes(DATA.reshape(12, 10), binary=binary, header=header, extra=None if su else (), su=su)
    if path.suffix == ".rsf":
        return (
            b'n1=10 n2=3 n3=4 d1=0.004 o1=0 d3=25 unit3=m data_format="native_float" in="stdin"\n\x0c\x0c\x04'
            + DATA.tobytes()
        )
    arrays = {"data": DATA, "dt": 0.004, "source_x": np.arange(4.0)}
    if path.suffix == ".h5":
        with h5py.File(path, "w") as file:
            file.update(arrays)
    elif path.suffix == ".mat":
        scipy.io.savemat(path, arrays, do_compression=path.stem == "packed")
    else:
        np.save(path, DATA) if path.suffix == ".npy" else np.savez(path, **arrays)
    return path.read_bytes()


def damaged(raw, rng, start):
    raw = bytearray(raw)
    for _ in range(rng.choice([1, 1, 2, 8, 30])):
        at = start + rng.randrange(min(rng.choice([100, 400, 900, len(raw)]), len(raw) - start))
        piece = rng.choice(
            [rng.randbytes(1), rng.randbytes(4), b"\xff" * 4, b"\x7f\xff", bytes(2), b"\0\2", b"9", b"-"]
        )
        raw[at : at + len(piece)] = piece
    return rng.choice([raw, raw, raw, raw[: rng.randrange(len(raw))], raw + rng.randbytes(rng.randrange(600))])


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", ROUNDS)
def test_any_damage_gives_a_survey_or_a_clear_error(tmp_path, segy_bytes, name):
    path, rng, refused = tmp_path / name, random.Random(name), 0
    raw = sample(path, segy_bytes)
    for _ in range(ROUNDS[name]):
        path.write_bytes(damaged(raw, rng, 3200 * (name == "a.sgy")))
        try:
            survey = File(str(path), dt=0.004).load()
        except InputError as error:
            refused += 1
            assert len(str(error)) < 600
        else:
            assert np.isfinite(survey.geometry.source_xy).all()
            assert np.isfinite(survey.geometry.receiver_xy).all()
    assert refused
