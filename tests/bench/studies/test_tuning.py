from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest
import yaml

from scenarios.data.linear import Linear

pytest.importorskip("optuna", reason="needs the extra `tune`")

# Two shots are live at a sample, so the best factor is near a half.
DAMPED = """
from dataclasses import dataclass
from methods import Span

@dataclass(frozen=True)
class Damped:
    factor: float = 1.5
    search_space = {"factor": Span(0.1, 1.0)}

    def deblend(self, recording):
        yield self.factor * recording.pseudo_deblended()
"""


def test_tuning_uses_other_seeds_and_writes_a_config_that_runs(desk):
    desk.ok("tune", *desk.small, f"method={desk.write('damped.py', DAMPED)}", "budget=4", "seeds=2", "jobs=1")
    config = "results/tune/damped_tuned.yaml"
    assert f"Optuna {version('optuna')};" in Path(config).read_text()
    assert yaml.safe_load((desk.folder / config).read_text())["factor"] == pytest.approx(0.5, abs=0.25)
    rows = desk.rows("tune").set_index(["parameters", "seed"]).q_db
    assert (rows["tuned"] > rows["default"] + 3).all()
    desk.ok("report", "name=tune_search", "all=true")
    searched = desk.rows("tune_search")
    assert len(searched) == 4 * 2 and set(searched.seed) == {1000, 1001}
    desk.ok("run", *desk.small, f"method={config}")
    assert desk.rows().q_db[0] == rows["tuned", 0]


def test_a_fixed_firing_table_cannot_be_tuned_on(bare_desk):
    table = bare_desk.write("times.csv", "shot,time_s\n" + "".join(f"{shot},{shot * 0.2}\n" for shot in range(16)))
    reply = bare_desk("tune", *bare_desk.small, "scenario=from_file", f"scenario.path={table}")
    assert reply.status == 2 and "same recording" in reply.err


# The best factor differs by data: this scales by 2 where the gather has 12 shots.
PARTIAL = """
from dataclasses import dataclass

@dataclass(frozen=True)
class Partial:
    factor: float = 0.45
    search_space = {"factor": [0.25, 0.5]}

    def deblend(self, recording):
        yield self.factor * (2 if recording.shape[0] == 12 else 1) * recording.pseudo_deblended()
"""


def test_each_data_set_is_reported_with_what_suits_the_other(desk):
    method = f"method={desk.write('partial.py', PARTIAL)}"
    desk.ok("tune", *desk.small, "data.shots=12,16", method, "leave_out=data", "budget=4", "tune_seeds=1", "jobs=1")
    rows = desk.rows("tune")
    quality = rows.set_index(["parameters", "data.shots"]).q_db
    desk.ok("run", "-m", *desk.small, "data.shots=12,16", method, "method.factor=0.25,0.5", "jobs=1")
    direct = desk.rows().set_index(["method.factor", "data.shots"]).q_db
    assert direct[0.25, 12] > direct[0.5, 12] and direct[0.5, 16] > direct[0.25, 16]
    assert quality["leave-one-out", 12] == direct[0.5, 12] and quality["leave-one-out", 16] == direct[0.25, 16]
    assert set(rows.parameters) == {"default", "tuned", "leave-one-out"}


def test_the_search_sees_only_the_data_of_tune_on(desk):
    method = f"method={desk.write('partial.py', PARTIAL)}"
    np.save(desk.folder / "own.npy", Linear(shots=16, samples=64).load().data)
    own = "data=file", "data.path=own.npy", "data.dt=0.004"
    keys = "data.shots=12", "data.samples=64", "budget=4", "tune_seeds=1", "jobs=1", "pictures=0"
    desk.ok("tune", *own, "tune_on=linear", method, *keys)
    assert yaml.safe_load((desk.folder / "results/tune/partial_tuned.yaml").read_text())["factor"] == 0.25
    assert set(desk.rows("tune").data) == {"file"}


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        ("leave_out=data", "two data or more"),
        ("leave_out=seed", "leave_out"),
        ("tune_on=mobile", "mobil"),
        ("tune_on=[]", "tune_on is empty"),
    ],
)
def test_a_search_that_cannot_be_made_is_refused(bare_desk, key, cause):
    reply = bare_desk("tune", *bare_desk.small, key)
    assert reply.status == 2 and cause in reply.err
    assert not (bare_desk.folder / "results").exists()


PICKY = """
from methods import NotApplicable

def deblend(recording, picky: bool = False):
    if picky and recording.blending.fold.max() > 4:
        raise NotApplicable("too hard")
    return recording.pseudo_deblended() * (0.9 if picky else 1)

deblend.search_space = {"picky": [True]}
"""


def test_a_config_that_refuses_the_hard_data_does_not_win(desk):
    method = desk.write("picky.py", PICKY)
    desk.ok("tune", *desk.small, f"method={method}", "scenario.ratio=1.5,8", "budget=2", "tune_seeds=1", "jobs=1")
    assert "picky: true" not in Path("results/tune/picky_tuned.yaml").read_text()
    assert set(desk.rows("tune").status) == {"ok"}
