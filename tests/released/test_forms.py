"""Users' methods keep running, in each form that release 4660648 took. Their files are never rewritten."""

import shutil
from pathlib import Path

import pandas as pd
import pytest


def test_every_form_runs(command, old_store):
    shutil.copytree(Path(__file__).with_name("forms_4660648"), Path.cwd(), dirs_exist_ok=True)
    small = "data=linear data.shots=16 data.samples=64 pictures=0"
    forms = "method=function.py,denoiser.py,denoiser_keys.yaml,program.py,learned.py also=pseudo"
    training = "train_on=training.yaml train_blends=3"
    status, _, messages = command("run", "-m", *f"{small} {forms} {training}".split())
    assert status == 0, messages
    rows = pd.read_csv("results/run/results.csv").set_index("method")
    assert len(rows) == 6 and set(rows.status) == {"ok"}
    assert rows.q_db["program"] == pytest.approx(rows.q_db["function"], abs=1e-4), "both halve the same data"
    assert rows.note_gain["function"] == 0.5 and rows.note_seen["learned"] == 3
    assert rows.q_db["learned"] > max(rows.q_db["pseudo"], 0), "untrained, it scores 0 dB"
    assert rows.q_db["denoiser"] > max(rows.q_db["pseudo"], 0)
    assert rows.q_db["denoiser_keys"] == pytest.approx(0, abs=1e-4), "at its level, the same function keeps nothing"
