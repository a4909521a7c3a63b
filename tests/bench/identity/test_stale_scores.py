"""No score outlives what it was made from, and none is made twice. All through the command."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest

from bench.identity.code import ROOT

# Its factor is the product of a number from each kind of source.
READER = """
import os, subprocess, sys
from pathlib import Path
import h5py, numpy as np

HERE = Path(__file__).parent
sys.path.append(str(HERE.parent / "lib"))
import helper

UNSEEN = "unseen." + "h5"
AT_IMPORT = float((HERE / ("weights" + ".txt")).read_text())

def deblend(recording, weights=""):
    newest = max((HERE / "checkpoints").iterdir(), key=lambda file: file.stat().st_mtime)
    with h5py.File(weights) as keyed, h5py.File(HERE / "named.h5") as named, h5py.File(HERE / UNSEEN) as unseen:
        unopened = keyed["x"][()] * named["x"][()] * unseen["x"][()]
    printed = subprocess.check_output([sys.executable, "-SB", HERE / ("scr" + "ipt." + "py")])
    with open("calls.log", "a") as log:
        log.write("called")
    factor = AT_IMPORT * float(newest.read_text()) * unopened * helper.FACTOR * float(printed)
    return factor * float(os.environ["GAIN"]) * recording.pseudo_deblended()

deblend.depends_on = [UNSEEN, "$GAIN"]
"""


def save(path, value):
    with h5py.File(path, "w") as file:
        file["x"] = value


def overwrite(path, text):
    """With the same size and time as before, as when a file is copied with its dates."""
    before = os.stat(path)  # noqa: PTH116
    Path(path).write_text(text)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture
def reader(desk, monkeypatch):
    monkeypatch.setenv("GAIN", "1")
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    for folder in ("own/checkpoints", "lib"):
        Path(folder).mkdir(parents=True)
    files = {"own/mine.py": READER, "own/weights.txt": "1", "own/checkpoints/a": "1", "lib/helper.py": "FACTOR = 1"}
    for name, text in (files | {"own/script.py": "import part; print(1 * part.X)", "own/part.py": "X = 1"}).items():
        desk.write(name, text)
    for name in ("keyed", "own/named.h5", "own/unseen.h5"):
        save(name, 1.0)
    return ("run", *desk.small, "method=own/mine.py", "method.weights=keyed", "seeds=2", "jobs=1")


def test_a_trial_is_reused_only_while_all_that_it_read_is_unchanged(desk, reader, monkeypatch):
    desk.ok(*reader)
    first = desk.rows()
    assert list(first.q_db) == list(first.q_pseudo_db)
    desk.write("own/notes.txt", "read by nobody")
    Path("own/weights.txt").touch()
    assert "0 to run" in desk.ok(*reader).err and "Out of date" not in desk.ok("table").err
    changes = {
        "own/weights.txt": lambda value: overwrite("own/weights.txt", f"{value}"),
        "own/checkpoints/a": lambda value: overwrite("own/checkpoints/a", f"{value}"),
        "keyed": lambda value: save("keyed", float(value)),
        "own/named.h5": lambda value: save("own/named.h5", float(value)),
        "own/unseen.h5": lambda value: save("own/unseen.h5", float(value)),
        "own/script.py": lambda value: overwrite("own/script.py", f"import part; print({value} * part.X)"),
        "own/part.py": lambda value: overwrite("own/part.py", f"X = {value}"),
        "$GAIN": lambda value: monkeypatch.setenv("GAIN", f"{value}"),
        "own/checkpoints": lambda value: (
            Path("own/checkpoints/b").unlink() if value else desk.write("own/checkpoints/b", "0")
        ),
        "lib/helper.py": lambda value: overwrite("lib/helper.py", f"FACTOR = {value}"),
    }
    for name, change in changes.items():
        assert "0 of 2 trials would run" in desk.ok(*reader, "dry_run=true").out
        change(0)
        assert f"2 trials run again, after a change to {name}\n" in desk.ok(*reader, "dry_run=true").err
        change(1)

    changes["lib/helper.py"](0)
    table = desk.ok("table")
    assert "out of date" in table.out and "2 of 2 trials ran before a change to lib/helper.py" in table.err
    assert "lib/helper.py" in desk.ok("report").err and "Out of date" in Path("results/run/report.html").read_text()
    desk.ok(*reader)
    assert list(desk.rows().q_db) == [0, 0] and "Out of date" not in desk.ok("report").err


def test_copies_of_a_file_have_their_own_neighbours_and_survive_a_move(desk):
    method = "import gain\ndef deblend(recording):\n    return gain.X * recording.pseudo_deblended()\n"
    for folder, gain in (("a", 0), ("b", 1)):
        Path(folder).mkdir()
        desk.write(f"{folder}/mine.py", method)
        desk.write(f"{folder}/gain.py", f"X = {gain}")
    desk.write("both.yaml", "grid:\n  contender:\n    one: {method: a/mine.py}\n    two: {method: b/mine.py}\n")
    desk.ok("run", "study=both.yaml", *desk.small, "jobs=1")
    rows = desk.rows("both")
    assert list(rows.q_db) == [0, rows.q_pseudo_db[1]]
    shutil.move("a", "moved")
    assert "0 of 1" in desk.ok("run", "method=moved/mine.py", "name=both", *desk.small, "dry_run=true").out


def test_a_scenario_s_own_files_count_too(desk):
    desk.write("wait.txt", "0.3")
    desk.write(
        "even.py",
        "import numpy as np\nW = float(open('wait' + '.t' + 'xt').read())\n"
        "fire = lambda survey, rng: np.arange(16) * W\n",
    )
    command = ("run", *desk.small, "method=pseudo", "scenario=even.py:fire")
    desk.ok(*command)
    assert desk.rows().q_db[0] > 100 and "0 to run" in desk.ok(*command).err
    desk.write("wait.txt", "0.1")
    assert "after a change to wait.txt" in desk.ok(*command).err and desk.rows().q_db[0] < 10


def test_a_trial_depends_on_its_own_method_and_the_harness_but_on_no_other_method(desk):
    from bench.config.settings import Location
    from bench.tracking.dependencies import Dependencies
    from bench.tracking.store import Store

    desk.ok("run", "-m", *desk.small, "method=wiener,fk", "method.iterations=2", "jobs=1")
    experiment = Store(Location()).existing("run")
    wiener, fk = (
        Dependencies(experiment).entries(json.loads(run.tags["reads"])["method"]) for run in experiment.runs()[:2]
    )
    shared = {"project:bench/trial/meter.py", "project:methods/repair/groups.py", "library:numba", "library:python"}
    assert shared | {"project:methods/wiener/kernel.py"} <= wiener.keys()
    assert shared | {"project:methods/fk.py"} <= fk.keys()
    assert not [entry for entry in fk if re.search("wiener|exhibits|reports|bench/(?!trial)|psutil|cffi", entry)]


def test_only_a_change_that_can_move_a_score_reruns_a_trial(desk):
    mine = "import helper\ndef deblend(recording):\n    return helper.X * recording.pseudo_deblended()\n"
    desk.write("mine.py", mine), desk.write("helper.py", "X = 1")
    command = ("run", "-m", *desk.small, "method=pseudo,irr,mine.py", "method.iterations=2", "jobs=1")
    desk.ok(*command)
    for package in ("bench", "conf", "methods", "reports", "scenarios"):
        shutil.copytree(ROOT / package, Path("copy", package))
    for file in Path().rglob("*.py"):
        file.write_text(re.sub(r'(?m)^ *"""(?=[A-Z])', r"\g<0>Changed. ", file.read_text()) + "\n# A comment.\n")
    desk.write("mine.py", mine.replace(":\n", ':\n    """New."""\n'))
    for name in ("bench/config/overrides.py", "bench/loading/targets.py", "reports/figures/style.py"):
        Path("copy", name).write_text(Path("copy", name).read_text() + "UNUSED = 1\n")
    lanes = Path("copy/methods/shared/lanes.py")
    lanes.write_text(lanes.read_text() + "UNUSED = 1\n")
    environment = os.environ | {"PYTHONPATH": "copy"}
    done = subprocess.run(["deblend-bench", *command, "dry_run=true"], env=environment, capture_output=True, text=True)
    assert "method=irr" in done.stdout and "1 of 3 trials would run" in done.stdout
    assert "after a change to methods/shared/lanes.py\n" in done.stderr


def test_a_cached_kernel_follows_the_files_that_it_calls_even_where_nothing_can_be_written(tmp_path):
    kernel = "import numba\n{}\n@numba.njit(cache=True)\ndef {}():\n    return {}\n"
    (tmp_path / "outer.py").write_text(kernel.format("from inner import inner", "outer", "inner()"))
    # Files in the place of the folders, which stops even root from writing there.
    (tmp_path / "__pycache__").touch()
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    environment |= {"XDG_CACHE_HOME": os.devnull, "HOME": os.devnull, "TMPDIR": str(tmp_path)}
    code = (
        "import scenarios.kernel_cache; from outer import outer; print(outer(), sum(outer.stats.cache_hits.values()))"
    )

    def run(number):
        (tmp_path / "inner.py").write_text(kernel.format("", "inner", number))
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment, text=True).split()

    assert [run(1), run(1), run(2)] == [["1", "0"], ["1", "1"], ["2", "0"]]
