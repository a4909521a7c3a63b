"""The benchmark's recordings never change, and the scores that ship are those of today's code."""

from dataclasses import replace
from functools import cache

import pytest

from bench.benchmark.pins import RECORDING, recording_name
from bench.benchmark.tracks import BENCHMARK_1, TRACKS
from bench.config.components import Component
from bench.studies.manual import quality_now, rounding_db
from bench.studies.shipping import applicable
from scenarios import InputError
from scenarios.data.named import NAMED

# Every method once, and again wherever a track takes it down another path.
PROBES = [
    *(("raw", "yilmaz_01_missing_1", name) for name in applicable(BENCHMARK_1)),
    *(("raw", "yilmaz_12_dithered_2", name) for name in applicable(BENCHMARK_1) if "pylops" not in name),
    ("levelled", "yilmaz_12_levelled_noise_0", "wiener"),
    *(("streamer", "streamer_1_moving_0", name) for name in ("wiener", *TRACKS["streamer"].also)),
    *(("nodes", "nodes_1_unequal_0", name) for name in ("fk", "omp_paper")),
    *(("grid", "grid_1_ratio_4_0", name) for name in ("irr", "rqrd", "rqrd_paper")),
]


@pytest.fixture(autouse=True)
def _data(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))


@cache
def trials_of(track):
    return TRACKS[track].grid({"method": "pseudo"}).trials


@pytest.mark.parametrize("name", TRACKS)
def test_a_track_is_as_it_was_pinned_and_has_every_score(name):
    track, trials = TRACKS[name], trials_of(name)
    track.require_pinned(trials)
    assert len(track.recordings()) == len(trials) and all(trial.times for trial in trials)
    assert {NAMED[trial.data.name].split for trial in trials} == {"test"}
    assert {NAMED[data].split for data in track.training} == {"train"}
    rows = track.shipped().merge(track.recordings()).drop_duplicates(["method", *RECORDING])
    assert rows.method.value_counts().to_dict() == dict.fromkeys(applicable(track), len(trials))
    assert len(rows) == len(track.shipped())
    assert set(rows.method[rows.time.isna()]) <= set(rows.method[rows.status == "n/a"])


def test_a_pin_bears_rounding_but_not_another_earth(monkeypatch):
    trial = trials_of("nodes")[0]
    survey = trial.data.build().load()
    monkeypatch.setattr("bench.benchmark.pins.load", lambda _: replace(survey, data=survey.data * 1.1 / 1.1))
    TRACKS["nodes"].require_pinned([trial])
    monkeypatch.undo()
    with pytest.raises(InputError, match="the samples of nodes_1"):
        TRACKS["nodes"].require_pinned([trial.with_values({"data.name": "nodes_2"})])


@pytest.mark.parametrize(("track", "recording", "name"), PROBES)
def test_a_method_still_scores_what_ships(track, recording, name):
    """If this fails after a change to the method, run: python -m bench.studies.shipping method=NAME"""
    (trial,) = (one for one in trials_of(track) if recording_name(one) == recording)
    scores = TRACKS[track].shipped().set_index(["method", *RECORDING]).q_db
    shipped = scores[name, *(trial.labels.values[key] for key in RECORDING)]
    found = quality_now(replace(trial, method=Component.choose("method", name)))
    assert found == pytest.approx(shipped, abs=rounding_db(name))
