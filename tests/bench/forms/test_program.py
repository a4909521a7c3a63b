"""A method that is another program, through the command."""

import shutil
import sys
from pathlib import Path

import psutil
import pytest

from methods.program import Program
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
PROGRAM = """
import os, subprocess, sys, time
import numpy as np

given = np.load(sys.argv[-2])
if given["fault"] == "raises":
    sys.exit("no licence server")
if given["fault"] == "hangs":
    escaping = "import os, time; os.fork() or (os.setsid(), open('pid', 'w').write(str(os.getpid())), time.sleep(600))"
    subprocess.run([sys.executable, "-c", escaping])
    time.sleep(600)
if given["fault"] != "silent":
    held = np.ones(40_000_000)
    sys.stderr.write('a b ' * 10_000_000)
    time.sleep(0.3)
    np.savez(sys.argv[-1], data=1 * given["pseudo_deblended"])
"""
COPIERS = {
    "mat": "from scipy.io import *; g = loadmat(a); savemat(b, {'data': g['pseudo_deblended'] * g['gain']})",
    "h5": "from h5py import File; g = File(a); File(b, 'w')['data'] = g['pseudo_deblended'][()] * g['gain'][()]",
}


def test_its_time_memory_faults_and_script_are_the_trial_s(desk):
    desk.write("separate.py", PROGRAM)
    command = ("run", "-m", *desk.small, "method=program", f"method.command=['{sys.executable}',separate.py]", "jobs=1")
    assert desk(*command, "method.parameters.fault=none,raises,silent,hangs", "timeout=4").status == 1
    good, raised, silent, hung = desk.rows().itertuples()
    assert good.q_db == good.q_pseudo_db and good.seconds > 0.3 and 320 < good.peak_mb < 600
    assert "status 1: no licence server" in raised.reason and "wrote no output" in silent.reason
    assert hung.status == "timeout"
    escaped = int(Path("pid").read_text())
    desk.wait_for(lambda: not psutil.pid_exists(escaped) or psutil.Process(escaped).status() == "zombie", 10)
    assert "0 to run" in desk.ok(*command, "method.parameters.fault=none").err
    desk.write("separate.py", PROGRAM.replace("1 * given", "0 * given"))
    assert "after a change to separate.py" in desk.ok(*command, "method.parameters.fault=none").err
    assert desk.rows().q_db[0] == 0


@pytest.mark.parametrize("format", COPIERS)
def test_the_other_formats_carry_the_recording_and_the_parameters(shoot, final, format):
    recording = shoot(Layered(shots=8, receivers=2, samples=150), Continuous())[1]
    code = f"import sys; a, b = sys.argv[1:]; {COPIERS[format]}"
    method = Program(command=(sys.executable, "-c", code), format=format, parameters={"gain": 2})
    assert final(method, recording) == pytest.approx(2 * recording.pseudo_deblended())


@pytest.mark.skipif(not shutil.which("octave"), reason="Octave is not installed")
def test_the_octave_example_separates(shoot, final, quality):
    truth, recording = shoot(Layered(shots=40, receivers=2, samples=250, spacing=10), Continuous())
    method = Program(command=("octave", str(EXAMPLES / "separate.m")), format="mat")
    assert quality(truth.data, final(method, recording)) > quality(truth.data, recording.pseudo_deblended()) + 10
