"""The benchmark's recordings never change, and the scores that ship are those of today's code."""

import pandas as pd
import pytest

from bench.benchmark import protocol
from bench.benchmark.entries import shipped
from bench.config.components import Component
from bench.studies.scoring import benchmark_grid
from bench.studies.shipping import applicable
from bench.trial.inputs import load, schedule_for
from methods.repair import Repair
from methods.repair.running import last_estimate
from scenarios import record
from scenarios.data.gathers import TRAIN


@pytest.fixture(scope="module")
def trials(shared_data):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
        yield benchmark_grid(["method=pseudo"]).trials


def test_every_recording_is_as_it_was_pinned(trials):
    pd.testing.assert_frame_equal(protocol.digests(trials), protocol.recordings())
    assert len(trials) == 20 * 4 * 3 and not {trial.data.name for trial in trials} & set(TRAIN)


def test_every_built_in_method_has_a_row_for_every_recording():
    rows = shipped().merge(protocol.recordings()).drop_duplicates(["method", *protocol.RECORDING])
    assert rows.method.value_counts().to_dict() == dict.fromkeys(applicable(), 240)
    assert len(rows) == len(shipped()) and rows.time.notna().all()


@pytest.mark.parametrize("name", applicable())
def test_a_method_still_scores_what_ships(trials, quality, name):
    """If this fails after a change to the method, run: python -m bench.studies.shipping method=NAME"""
    method, scores = Component.choose("method", name), shipped().set_index(["method", *protocol.RECORDING]).q_db
    for recording in [("yilmaz_01", "missing", 1), ("yilmaz_12", "dithered", 2)]:
        (trial,) = (one for one in trials if tuple(one.labels[key] for key in protocol.RECORDING) == recording)
        survey = load(trial.data)
        truth, blended = record(survey, schedule_for(trial, survey))
        found = quality(truth.data, last_estimate(method.build(), Repair(), blended).array())
        # As for `check`: a greedy or unconverged solver magnifies rounding to this much.
        assert found == pytest.approx(scores[name, *recording], abs=0.05)
