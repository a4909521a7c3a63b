import shlex

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.config import folders, overrides
from bench.config.grid import expand
from bench.config.overrides import parse

scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text("ab1 ,.'=[]/-é", max_size=8)


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(scalars | st.lists(scalars, max_size=3))
def test_a_printed_argument_reads_back(value):
    assert overrides.parse(overrides.arguments({"method.key": value})) == {"method.key": value}


@pytest.mark.parametrize("name", folders.names("study"))
def test_every_study_expands_and_has_its_figures_axes(name, caplog):
    grid = expand(parse([f"study={name}"]))
    assert grid.study.description and len(grid.trials) > 1 and not caplog.text
    for figure in grid.study.figures:
        assert {figure.x, figure.y} <= {None, "ratio_asked", *grid.trials[0].labels.values}


def test_a_key_applies_only_to_the_methods_that_have_it():
    grid = expand(parse(["method=irr,pseudo", "method.rank=2,3", "scenario.ratio=2"]))
    assert [trial.labels.contender for trial in grid.trials] == ["irr rank=2", "irr rank=3", "pseudo"]


def test_a_trial_is_known_by_its_resolved_config():
    def key(*arguments):
        return expand(parse(arguments)).trials[0].key

    assert key() == key("scenario.ratio=2", "method=irr", "jobs=1", "name=other")
    assert len({key(), key("scenario.ratio=3"), key("seed=1"), key("method.iterations=3"), key("data.seed=1")}) == 5


def test_each_trial_s_command_makes_that_trial():
    for trial in expand(parse(["study=quick", "seeds=1"])).trials:
        assert expand(parse(shlex.split(trial.command)[2:])).trials[0].key == trial.key


def test_arguments_narrow_a_study():
    grid = expand(parse(["study=quick", "method=fk", "case=dithered", "seeds=3"]))
    assert [trial.labels.title for trial in grid.trials] == [f"fk on dithered, seed {seed}" for seed in range(3)]


def test_cfg_prints_the_resolved_config(bare_desk):
    config = yaml.safe_load(bare_desk.ok("run", "--cfg", "job", "scenario=groups", "method.rank=5").out)
    assert (config["method"]["rank"], config["scenario"]["sources"], config["seed"]) == (5, 5, 0)


def test_lists_null_and_quoted_text_can_be_swept():
    sweeps = ["scenario.strengths_db=[0,-10],null", "method='fk','irr'"]
    trials = expand(parse(["scenario=independent", *sweeps])).trials
    assert {(trial.method.name, trial.scenario.build().strengths_db) for trial in trials} == {
        (name, strengths) for name in ("fk", "irr") for strengths in ((0, -10), None)
    }
