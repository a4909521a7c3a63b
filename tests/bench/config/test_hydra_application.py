"""Hydra itself composes conf/, instantiates what it composed, and launches and sweeps over it."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import hydra
import pytest
import yaml
from hydra.utils import instantiate

import bench
from bench.config.application import keys_of
from bench.config.grid import expand
from bench.config.overrides import parse

APPLICATION = Path(__file__).resolve().parents[3] / "examples" / "hydra_app.py"


def composed(*words, own=()):
    bench.register_configs(*own)
    with hydra.initialize_config_module("conf", version_base=None):
        return hydra.compose("config", list(words))


@pytest.mark.parametrize(
    "words",
    [
        "method.rank=3 seeds=3 repair.despike=true",
        "data=yilmaz_04 data.samples=100 method=rqrd_fast scenario=independent scenario.strengths_db=[0,-10]",
        "data=vsp_planes method=rqrd method.seed=${seed} seed=2",
        "study=quick seeds=2",
    ],
)
def test_hydra_composes_the_trials_of_the_command(words):
    ours, theirs = expand(parse(words.split())), expand(keys_of(composed(*words.split())))
    assert [(one.key, one.labels) for one in theirs.trials] == [(one.key, one.labels) for one in ours.trials]


def test_what_cfg_job_prints_is_instantiated_and_reads_back(bare_desk):
    bare_desk.write(
        "mine.py", "def deblend(recording, weights: dict = {}, by: int = 1):\n    return by * weights['a']\n"
    )
    words = ["data.receivers=[3,5]", "data.shots=16", "method=mine.py", "method.weights={a:4}", "method.by=2"]
    config = yaml.safe_load(bare_desk.ok("run", "--cfg", "job", *words).out)
    survey = instantiate(config["data"]).load()
    assert survey.data.shape[:2] == (16, 2) and len(instantiate(config["scenario"]).schedule(survey, 0).times) == 16
    assert instantiate(config["method"]).deblend(None) == 8
    key = expand(parse(words)).trials[0].key
    assert expand(keys_of(config)).trials[0].key == key
    words = [
        "method=mine",
        "+method.weights.a=4",
        *(word for word in words if not word.startswith(("method=", "method.w"))),
    ]
    assert expand(keys_of(composed(*words, own=["method=mine.py"]))).trials[0].key == key


def test_a_mapping_can_be_swept(desk):
    desk.write("mine.py", "def deblend(recording, x=None):\n    return x['a'] * recording.pseudo_deblended()\n")
    desk.ok("run", "-m", *desk.small, "method=mine.py", "method.x={a:1},{a:0,b:'c d'}", "jobs=1")
    rows = desk.rows()
    assert list(rows["method.x"]) == ["{a:1}", "{a:0,b:'c d'}"]
    assert list(rows.q_db) == [rows.q_pseudo_db[0], 0]


def test_jobs_under_a_launcher_and_a_sweeper_are_the_command_s_trials(desk):
    if not find_spec("hydra_plugins"):
        pytest.skip("needs the extra `dev`")

    words = ["-m", *desk.small, "method.iterations=3", "method.rank=1,2", "hydra/launcher=joblib"]
    words += ["hydra/sweeper=optuna", "hydra/sweeper/sampler=grid", "hydra.sweeper.direction=maximize"]
    words += ["hydra.launcher.n_jobs=2", "hydra.sweeper.n_jobs=2", "hydra.sweeper.n_trials=2"]
    done = subprocess.run([sys.executable, APPLICATION, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    desk.ok("report", "all=true")
    scores = desk.rows().set_index("contender").q_db
    assert {"irr rank=1", "irr rank=2"} <= set(scores.index) and len(desk.stored()) == len(scores)
    found = yaml.safe_load(next(Path("multirun").rglob("optimization_results.yaml")).read_text())
    assert found["best_value"] == pytest.approx(scores[f"irr rank={found['best_params']['method.rank']}"])
    assert "0 to run" in desk.ok("run", "-m", *desk.small, "method.iterations=3", "method.rank=1,2").err
