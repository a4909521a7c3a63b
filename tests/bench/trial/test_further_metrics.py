"""The metrics of `metrics=`: against independent truth, and through the command."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from mlflow.tracking import MlflowClient

import bench
from bench.trial.further_metrics import late_gain, nrms, psnr_db, q_stack_db, ssim
from scenarios.data.layered import Layered

CLEAN = Layered(shots=24, samples=200).load()
NOISE = 0.1 * CLEAN.data.std() * np.random.default_rng(0).standard_normal(CLEAN.data.shape, np.float32)
METRICS = """
import numpy as np

def mae(clean, estimate):
    return np.abs(clean - estimate).mean()

def length(clean, estimate, dt):
    return dt * clean.shape[2]

def broken(clean, estimate):
    return 1 / 0

def helper(one):
    return one

mae.lower_is_better = True
"""
SCALED = """
def deblend(recording, gain: float = 1.0):
    open("calls", "a").write("x" * (recording.shape[2] == 64))
    return gain * recording.pseudo_deblended()

deblend.search_space = {"gain": [0.0]}
"""


def test_ssim_and_psnr_are_those_of_scikit_image():
    theirs = pytest.importorskip("skimage.metrics")
    clean, estimate, extent = CLEAN.data.astype(float), CLEAN.data + NOISE, float(np.ptp(CLEAN.data))
    each = [
        theirs.structural_similarity(clean[:, n], estimate[:, n].astype(float), data_range=extent) for n in range(24)
    ]
    assert ssim(CLEAN.data, estimate) == pytest.approx(np.mean(each), abs=1e-9) and np.mean(each) < 0.999
    assert psnr_db(CLEAN.data, estimate) == pytest.approx(
        theirs.peak_signal_noise_ratio(clean, estimate.astype(float), data_range=extent)
    )


def test_closed_forms():
    faded = CLEAN.data * np.where(np.arange(200) < 100, 1, 0.25)
    assert late_gain(CLEAN.data, faded) == pytest.approx(0.25)
    assert nrms(CLEAN.data, 0.5 * CLEAN.data) == pytest.approx(2 / 3) and nrms(CLEAN.data, -CLEAN.data) == 2


def test_a_stack_at_the_right_velocities_rejects_noise(quality):
    def stacked(estimate, velocities):
        return q_stack_db(CLEAN.data, estimate, CLEAN.dt, CLEAN.geometry, velocities)

    right, noisy = Layered(shots=24, samples=200).stacking_velocities(), CLEAN.data + NOISE
    assert stacked(0.9 * CLEAN.data, right) == pytest.approx(20, abs=1e-3)
    assert stacked(noisy, right) > max(quality(CLEAN.data, noisy), stacked(noisy, right * [1, 0.6])) + 3


def test_metrics_are_added_to_kept_estimates_without_running_the_method(desk):
    method, metrics = desk.write("scaled.py", SCALED), desk.write("mine.py", METRICS)
    command = ("run", "-m", *desk.small, f"method={method}", "method.gain=0.5,2", "seeds=3", "recheck=false")
    assert "0.0 MB of estimates, for 6 trials" in desk.ok(*command, "keep=true", "dry_run=true").out
    desk.ok(*command, "keep=true")
    calls = Path("calls").read_text()
    reply = desk.ok(*command, f"metrics={metrics},ssim,q_stack_db")
    rows, (clean, recording) = desk.rows(), bench.blend(*desk.small)
    assert rows.mae[0] == pytest.approx(np.abs(clean - 0.5 * recording.pseudo_deblended()).mean())
    assert rows.length[0] == 64 * 0.004 and "helper" not in rows and set(rows.status) == {"ok"}
    assert "6 of 6 trials have no broken: ZeroDivisionError" in reply.err and "velocities=" in reply.err
    assert Path("calls").read_text() == calls and len(desk.stored()) == 6

    table = desk.ok("table", "metric=q_db,ssim,mae", "format=tex").out
    assert "Quality (dB) & SSIM & Mae" in table and "Lower is better for mae" in table
    board = pd.read_csv(io.StringIO(desk.ok("table", "metric=mae", "format=csv").out))
    assert list(board.leads) == [True, False] and board["mean"].is_monotonic_increasing
    assert "| gain=0.5 | gain=2 |" in desk.ok("table", "rows=method", "columns=method.gain").out

    desk.write("mine.py", METRICS.replace(".mean()", ".size"))
    desk.ok(*command, f"metrics={metrics}")
    assert desk.rows().mae[0] == clean.size and Path("calls").read_text() == calls
    run = MlflowClient(f"sqlite:///{desk.folder}/results/mlflow.db").get_run(rows.run_id[0])
    assert run.data.metrics["mae"] == clean.size
    desk.ok("merge", "results/run/results.csv", "out=results2", "tracking_uri=sqlite:///results/mlflow.db", "name=copy")
    assert "lower is better" in desk.ok("table", "name=copy", "metric=mae").out


def test_any_metric_drives_a_search_and_a_tuning(desk):
    def size(clean, estimate):
        return np.linalg.norm(estimate) / np.linalg.norm(clean)

    size.lower_is_better = True
    keys = {"method": desk.write("scaled.py", SCALED), "metrics": [size], "metric": "size", "jobs": 1}
    at_one = bench.run(*desk.small, **keys).trials["size"][0]
    found = bench.frontier(*desk.small, **keys, over="method.gain", between=[0.1, 3], threshold=2, seeds=1)
    assert found.limits.limit[0] == pytest.approx(2 / at_one, rel=0.01) and "size 2 up to" in str(found.answers)
    assert "give a threshold=" in desk("frontier", *desk.small, "metric=ssim").err
    bench.tune(*desk.small, **keys, budget=2, tune_seeds=1)
    assert yaml.safe_load(Path("results/tune/scaled_tuned.yaml").read_text())["gain"] == 0


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        ("metrics=sim", "Did you mean ssim"),
        ("metrics=mine.py", "cannot be called q_db"),
        ("metric=mae", "unknown metric"),
    ],
)
def test_a_metric_that_cannot_be_had_is_refused(bare_desk, key, cause):
    bare_desk.write("mine.py", "def q_db(clean, estimate):\n    return 99\n")
    reply = bare_desk("run", *bare_desk.small, key)
    assert reply.status == 2 and cause in reply.err
