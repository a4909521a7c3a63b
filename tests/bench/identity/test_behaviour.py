"""What tracing cannot see, a second run can. All through the command."""

from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest

from bench.identity.libraries import is_installed, version_of
from bench.identity.reads import Reads

# Its factor comes from a file that a C library opens, and from a variable that it does not declare.
UNSEEN = """
import os, pathlib, h5py

def deblend(recording):
    with h5py.File(pathlib.Path(__file__).parent / "weights" / "model.h5") as file:
        return file["x"][()] * float(os.environ["GAIN"]) * recording.pseudo_deblended()
"""
WARM = """
last = {}

def deblend(recording):
    last[recording.shape] = (recording.pseudo_deblended() + last.get(recording.shape, 0)) / 2
    return last[recording.shape]
"""
RANDOM = "import numpy as np\ndef deblend(recording):\n    return np.random.uniform() * recording.pseudo_deblended()\n"


def save(value):
    Path("weights").mkdir(exist_ok=True)
    with h5py.File("weights/model.h5", "w") as file:
        file["x"] = value


def test_a_change_that_was_not_seen_puts_every_trial_out_of_date(desk, monkeypatch):
    save(1.0), monkeypatch.setenv("GAIN", "1")
    command = ("run", *desk.small, f"method={desk.write('mine.py', UNSEEN)}", "jobs=1")
    desk.ok(*command, "seeds=3")
    assert "0 to run" in desk.ok(*command, "seeds=2").err and len(desk.stored()) == 3

    save(0.0)
    assert "without running one again, as recheck=false" in desk.ok(*command, "seeds=2", "recheck=false").err
    assert "now scores 0.000 dB, so its 3 finished trials are out of date" in desk.ok(*command, "seeds=2").err
    assert list(desk.rows().q_db) == [0, 0]
    assert "1 to run" in desk.ok(*command, "seeds=3").err, "though that command did not ask for the third"

    save(1.0), monkeypatch.setenv("GAIN", "0.5")
    assert "3 to run" in desk.ok(*command, "seeds=3", "name=other").err and desk.rows("other").q_db.min() > 0


def test_a_method_that_remembers_is_not_ranked_and_a_random_one_is(desk):
    methods = f"method={desk.write('warm.py', WARM)},{desk.write('dice.py', RANDOM)},pseudo"
    command = ("run", "-m", *desk.small, methods, "seeds=4", "jobs=1")
    reply = desk.ok(*command)
    assert "warm +memory" in reply.out and "dice +random" in reply.out and "warm remembers other" in reply.err
    board = pd.read_csv("results/run/leaderboard.csv").query("metric == 'q_db'").set_index("contender")
    assert board["mean"].idxmax() == "warm" and not board.leads["warm"] and pd.isna(board.verdict["warm"])
    assert board.verdict.notna()["dice"] or board.leads["dice"]
    assert "0 to run" in desk.ok(*command).err and "+memory" in desk.ok("table").out
    assert "it remembers other recordings" in desk("check", "method=warm.py").out
    assert "seed the random numbers" in desk("check", "method=dice.py").out


def test_weights_replaced_during_a_run_are_no_memory(desk):
    replacing = "import os\nW = float(open('w.txt').read())\ndef deblend(recording):\n"
    replacing += "    os.system('echo 0.5 > w' + '.' + 'txt')\n    return W * recording.pseudo_deblended()\n"
    desk.write("w.txt", "1")
    command = ("run", *desk.small, f"method={desk.write('mine.py', replacing)}", "seeds=2", "jobs=1")
    assert "mine changed while its trials ran" in desk.ok(*command).err and not desk.rows().remembers.any()
    assert "2 to run" in desk.ok(*command).err and (desk.rows().q_db != desk.rows().q_pseudo_db).all()


def test_two_versions_of_a_file_are_kept_apart(desk, empty_store):
    command = ("run", *desk.small, "method=mine.py", "seeds=4", "jobs=1")
    desk.write("mine.py", "import gain\ndef deblend(recording):\n    return gain.X * recording.pseudo_deblended()\n")
    for shard in (1, 2):
        desk.write("gain.py", f"X = {shard}")
        Path(f"part{shard}").mkdir(), Path(f"part{shard}/mlflow.db").write_bytes(empty_store.read_bytes())
        desk.ok(*command, f"shard={shard}/2", f"out=part{shard}")
    assert "mine (version 2) ran with other code" in desk.ok("merge", "part1", "part2", "out=results").err
    assert desk.rows().contender.value_counts().to_dict() == {"mine": 2, "mine (version 2)": 2}


@pytest.mark.parametrize("ending", ["os.abort()", "raise SystemExit", "SHAPES.append(1); 1 / 0"])
def test_a_failed_warm_up_fails_no_trial(desk, ending):
    text = f"import os\nSHAPES = []\ndef deblend(recording):\n    if recording.shape[2] == 128:\n        {ending}\n"
    text += "    assert not SHAPES\n    return recording.pseudo_deblended()\n"
    desk.ok("run", *desk.small, f"method={desk.write('mine.py', text)}", "seeds=2", "jobs=1")


def test_a_method_that_always_dies_is_stopped_early(desk):
    desk.write("mine.py", "import os\ndef deblend(recording):\n    os._exit(3)\n")
    assert desk("run", "-m", *desk.small, "method=mine.py,pseudo", "seeds=8", "jobs=1").status == 1
    reasons = desk.rows().set_index("method").reason
    assert reasons["mine"].str.startswith("not run").sum() == 3 and reasons["pseudo"].isna().all()


def test_a_model_that_opens_the_data_s_file_has_seen_them(desk):
    text = "import numpy as np\nclass Sly:\n    def fit(self, examples):\n        np.load('test.npy')\n"
    text += "        return self\n    def deblend(self, recording):\n        return recording.pseudo_deblended()\n"
    for name in ("test.npy", "fair.npy"):
        np.save(name, np.random.default_rng(ord(name[0])).standard_normal((12, 50)))
    data = ("data=file", "data.path=test.npy,fair.npy", "data.dt=0.004", "train_on=linear", "pictures=0", "jobs=1")
    desk.ok("run", "-m", *data, f"method={desk.write('sly.py', text)}")
    assert list(desk.rows().in_training) == [True, False]


def test_a_conda_package_is_a_library_and_an_editable_fork_has_replaced_one(tmp_path, monkeypatch):
    site = tmp_path / "site-packages"
    for name, installer in (("brewed", "conda"), ("forked", "pip")):
        (site / name).mkdir(parents=True), (record := site / f"{name}-1.0.dist-info").mkdir()
        (record / "direct_url.json").touch(), (record / "INSTALLER").write_text(installer)
    monkeypatch.syspath_prepend(site)
    assert version_of("brewed") == "1.0" and is_installed(str(site / "brewed" / "core.py"))
    read = Reads({f"library:{name}": "1.0" for name in ("brewed", "forked", "absent_here")}, {}, "", str(tmp_path))
    assert read.changed() == ["forked (from 1.0 to a copy with no version)"]


def test_a_library_s_error_names_the_user_s_line(bare_desk):
    bare_desk.write("mine.py", "import numpy as np\ndef deblend(recording):\n    return np.stack([[1], [1, 2]])\n")
    assert ", called from mine.py, line 3)" in bare_desk("check", "method=mine.py").out
