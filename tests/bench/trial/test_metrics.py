import time
from dataclasses import replace

import numpy as np
import pytest

from bench.trial.evaluation import evaluate
from bench.trial.meter import PeakMemory
from bench.trial.metrics import Scorer
from methods import Estimate
from methods.repair import Repair
from scenarios import Geometry, Survey, record
from scenarios.schedules.continuous import Continuous

FIRED = np.arange(8) != 3


@pytest.fixture
def survey():
    data = np.random.default_rng(0).standard_normal((8, 2, 400)) * np.exp(-np.arange(400) / 100)
    return Survey(data, 0.004, Geometry.line(np.arange(8.0), np.arange(2.0), np.arange(8) // 4))


def test_a_uniform_loss_scores_the_same_every_way(survey):
    scores = Scorer(survey, FIRED).scores(0.9 * survey.data)
    assert scores.pop("leakage_db") == pytest.approx(-20, abs=1e-3)
    assert list(scores.values()) == pytest.approx([20] * 8, abs=1e-3)


def test_a_lost_shot_shows_where_it_should(survey, quality):
    estimate = 0.9 * survey.data
    estimate[3] = 0
    scores = Scorer(survey, FIRED).scores(estimate)
    assert scores["q_db"] == pytest.approx(quality(survey.data, estimate))
    assert scores["q_source_1_db"] == pytest.approx(quality(survey.data[:4], estimate[:4]))
    assert (scores["q_missing_db"], scores["q_worst_shot_db"]) == (0, 0)
    assert (scores["q_recorded_db"], scores["q_source_2_db"]) == pytest.approx((20, 20), abs=1e-3)


def test_balancing_exposes_lost_late_events_and_noise_is_not_leakage(survey):
    scorer = Scorer(survey, FIRED)
    muted = scorer.scores(survey.data * (np.arange(400) < 200))
    assert muted["q_db"] > 15 and muted["q_balanced_db"] == pytest.approx(3, abs=0.7)
    noisy = scorer.scores(survey.data + np.random.default_rng(1).normal(0, 0.1, survey.data.shape).astype(np.float32))
    assert noisy["leakage_db"] < -noisy["q_db"] - 15


def test_dead_traces_are_not_scored(survey):
    live = np.ones((8, 2), bool)
    live[2, 1] = False
    estimate = 0.9 * survey.data
    estimate[2, 1] = 100
    scorer = Scorer(replace(survey, geometry=replace(survey.geometry, live=live)), FIRED)
    assert scorer.quality(estimate) == pytest.approx(20, abs=1e-3)
    _, signal, error = scorer.spectra(estimate)
    assert error / signal == pytest.approx(0.01, rel=1e-3)


def test_the_clock_stops_for_scoring_and_counts_the_last_lazy_estimate(survey, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])

    class Ticking:
        def deblend(self, recording):
            def make():
                now[0] += 100
                return recording.pseudo_deblended()

            for _ in range(3):
                now[0] += 1
                yield Estimate(make)

    outcome = evaluate(Ticking(), Repair(), *record(survey, Continuous().schedule(survey, 0))).outcome
    assert [row[3] for row in outcome.curve] == [101, 102, 103]
    assert outcome.scores["seconds"] == 103


def test_peak_memory_is_each_block_s_own():
    peaks = []
    for megabytes in (120, 40):
        with PeakMemory() as memory:
            block = np.ones(megabytes * 125_000)
            time.sleep(0.05)
            del block
        peaks.append(memory.megabytes)
    assert peaks == pytest.approx([120, 40], abs=10)
