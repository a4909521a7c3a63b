"""A user's file runs as Python would run it, in `run` and in `deblend`."""

from pathlib import Path

import numpy as np
import pytest

HALF = "def half(data):\n    return data / 2\n"


def method(opening, body="half(recording.pseudo_deblended())"):
    return f"{opening}\ndef deblend(recording):\n    return {body}\n"


# Each halves the pseudo-deblended data. The first file is the method's.
CASES = {
    "a package": {
        "lab/sub/mine.py": method("from ..filters import half\nimport lab.filters\nassert lab.filters.half is half"),
        "lab/__init__.py": "",
        "lab/sub/__init__.py": "",
        "lab/filters.py": HALF,
    },
    "a package without __init__": {"loose/mine.py": method("from .filters import half"), "loose/filters.py": HALF},
    "a package named as ours": {
        "methods/mine.py": method("from methods.filters import half\nfrom methods import Span"),
        "methods/__init__.py": "",
        "methods/filters.py": HALF,
    },
    "a module named as ours": {"own/mine.py": method("from reports import half"), "own/reports.py": HALF},
    "a copy of a library": {"own/mine.py": method("from psutil import half"), "own/psutil/__init__.py": HALF},
    "a wrapper named as its library": {"own/scipy.py": method(f"from scipy import fft\n{HALF}")},
    "a change of folder, and arguments": {
        "own/mine.py": method(
            "import argparse, os\nos.chdir(os.path.dirname(__file__))\nargparse.ArgumentParser().parse_args()",
            "float(open('gain.txt').read()) * recording.pseudo_deblended()",
        ),
        "own/gain.txt": "0.5",
    },
    "a seed": {
        "mine.py": method(
            "import numpy as np\nnp.random.seed(1)\nrng = np.random.default_rng(1)",
            "(np.random.rand() + rng.random() - 0.4288436294) * recording.pseudo_deblended()",
        )
    },
    "a spawned pool": {
        "mine.py": f"import multiprocessing\n{HALF}def deblend(recording):\n"
        "    with multiprocessing.get_context('spawn').Pool(1) as pool:\n"
        "        return pool.apply(half, [1.0]) * recording.pseudo_deblended()\n"
    },
}
DEBLEND = "deblend", "in.npy", "--times", "t.csv", "--dt", "0.004", "--record-length", "0.2", "data.record_start=0"


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    return next(iter(files))


@pytest.fixture
def record(desk):
    record = np.random.default_rng(0).standard_normal((1, 800), np.float32)
    np.save("in.npy", record)
    desk.write("t.csv", "shot,time_s\n" + "".join(f"{shot},{0.2 * shot:.1f}\n" for shot in range(16)))
    return record.reshape(16, 1, 50)


@pytest.mark.parametrize("case", CASES)
def test_it_runs_as_in_python(desk, record, case):
    choice, folder = f"method={write(CASES[case])}", Path.cwd()
    desk.ok("run", *desk.small, "scenario.ratio=1", "scenario.jitter=0", choice, "seeds=2", "jobs=1")
    rows = desk.rows()
    assert list(rows.q_db) == pytest.approx([20 * np.log10(2)] * 2, abs=1e-4) and not rows.remembers.any()
    desk.ok(*DEBLEND, "-o", "out.npy", choice, *(f"repair.{key}=false" for key in ("retime", "despike", "deswell")))
    np.testing.assert_allclose(np.load("out.npy").reshape(record.shape), record / 2, rtol=1e-4)
    assert Path.cwd() == folder


def test_two_methods_each_get_their_own_utils(desk, record):
    for name, gain in (("a", 0.25), ("b", 4.0)):
        body = "__import__('utils').GAIN * recording.pseudo_deblended()"
        write({f"{name}/{name}.py": method("", body), f"{name}/utils.py": f"GAIN = {gain}"})
    for order in ("a/a.py,b/b.py", "b/b.py,a/a.py"):
        used = desk.ok(*DEBLEND, "-o", "out.npy", f"method={order}", "repair.retime=false").out.split("method=")[-1][0]
        assert np.load("out.npy").std() == pytest.approx({"a": 0.25, "b": 4.0}[used] * record.std(), rel=0.05)


def test_a_clash_with_our_own_package_is_named(bare_desk):
    write({"mine.py": method("from scenarios import half"), "scenarios.py": HALF})
    reply = bare_desk("run", "method=mine.py")
    assert reply.status == 2 and "rename yours, as to my_scenarios.py" in reply.err
