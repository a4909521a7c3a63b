"""The benchmark's recordings never change, and the scores that ship are those of today's code."""

from dataclasses import replace

import pandas as pd
import pytest

from bench.benchmark.track import BENCHMARK_1, RECORDING, digests
from bench.config.components import Component
from bench.studies.manual import ROUNDING_DB, quality_now
from bench.studies.shipping import applicable
from scenarios.data.gathers import TRAIN


@pytest.fixture(scope="module")
def trials(shared_data):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
        yield BENCHMARK_1.grid({"method": "pseudo"}).trials


def test_every_recording_is_as_it_was_pinned(trials):
    pd.testing.assert_frame_equal(digests(trials), BENCHMARK_1.recordings())
    assert len(trials) == 20 * 4 * 3 and not {trial.data.name for trial in trials} & set(TRAIN)


def test_every_built_in_method_has_a_row_for_every_recording():
    rows = BENCHMARK_1.shipped().merge(BENCHMARK_1.recordings()).drop_duplicates(["method", *RECORDING])
    assert rows.method.value_counts().to_dict() == dict.fromkeys(applicable(BENCHMARK_1), 240)
    assert len(rows) == len(BENCHMARK_1.shipped()) and rows.time.notna().all()


@pytest.mark.parametrize("name", applicable(BENCHMARK_1))
def test_a_method_still_scores_what_ships(trials, name):
    """If this fails after a change to the method, run: python -m bench.studies.shipping method=NAME"""
    method, scores = Component.choose("method", name), BENCHMARK_1.shipped().set_index(["method", *RECORDING]).q_db
    for recording in [("yilmaz_01", "missing", 1), ("yilmaz_12", "dithered", 2)]:
        (trial,) = (one for one in trials if tuple(one.labels.values[key] for key in RECORDING) == recording)
        found = quality_now(replace(trial, method=method))
        assert found == pytest.approx(scores[name, *recording], abs=ROUNDING_DB)
