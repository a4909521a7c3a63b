import pytest
import yaml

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
