"""Matrioshka OMP from the outside."""

from dataclasses import replace

import numpy as np
import pytest

from methods.contract import NotApplicable
from methods.omp import MatrioshkaOmp
from methods.shared.threads import use_threads
from scenarios.blending import Blending
from scenarios.data.events import add_event
from scenarios.data.layered import Layered
from scenarios.data.linear import Linear
from scenarios.errors import InputError
from scenarios.scenario import Schedule, record
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.groups import Groups
from scenarios.schedules.independent import Independent
from scenarios.survey import Geometry, Survey

DT = 0.004
# Vessel, then time, slope, curvature, amplitude and its slope at the middle of the line. The first two cross, and
# the third changes sign.
EVENTS = (
    (0, 0.35, 2e-4, 4e-7, 1.0, 0.0),
    (0, 0.40, -3e-4, 3e-7, -0.8, 4e-4),
    (0, 0.85, 1e-4, -3e-7, 0.1, 4e-3),
    (1, 0.45, -1.5e-4, 5e-7, 0.9, -8e-4),
    (1, 0.80, 3.5e-4, 2e-7, 0.6, 0.0),
)


def shoot(survey, scenario, seed=0):
    return record(survey, scenario.schedule(survey, seed))


def last(method, recording):
    *_, estimate = method.deblend(recording)
    return estimate


def known_events(seed):
    """Two vessels at irregular positions, on the paper's schedule scaled to a record of 1.2 s."""
    vessel = np.repeat([0, 1], 24)
    x = np.tile(np.arange(24) * 25.0, 2) + np.random.default_rng(seed).uniform(-8, 8, 48)
    data = np.zeros((2, 24, 300), np.float32)
    for own, time, slope, curvature, amplitude, gradient in EVENTS:
        offset = x[vessel == own] - (x[vessel == own].min() + x[vessel == own].max()) / 2
        add_event(data[own], time + slope * offset + curvature * offset**2, amplitude + gradient * offset, DT, 25)
    survey = Survey(data.reshape(48, 1, 300), DT, Geometry.line(x, np.zeros(1), vessel))
    return shoot(survey, Independent(time_scale=0.25), seed)


@pytest.fixture(scope="module")
def small():
    return shoot(Layered(shots=40, receivers=2, samples=200).load(), Continuous())


@pytest.mark.parametrize("seed", range(5))
def test_known_events_are_recovered_and_given_to_their_vessel(seed, quality):
    survey, recording = known_events(seed)
    estimate = last(MatrioshkaOmp(window_shots=60, max_events=30), recording)
    first = {name: column[: len(EVENTS)] for name, column in estimate.tables["events"].items()}
    for vessel, time, slope, curvature, amplitude, gradient in EVENTS:
        (row,) = np.flatnonzero(np.abs(first["time"] - time) <= DT)
        assert first["vessel"][row] == vessel
        assert first["slope"][row] == pytest.approx(slope, rel=0.05)
        assert first["curvature"][row] == pytest.approx(curvature, rel=0.05)
        assert first["amplitude"][row] == pytest.approx(amplitude, abs=0.15)
        assert first["amplitude_slope"][row] == pytest.approx(gradient, abs=8e-4)
        assert first["reverses"][row] == (gradient == 4e-3)
    for shots in survey.geometry.gathers:
        assert quality(survey.data[shots], estimate.explained()[shots]) >= 25


def test_residual_energy_never_rises_and_is_what_the_table_says(small):
    """The energy is measured on the record, from each estimate in turn, apart from the pursuit's own books."""
    _, recording = known_events(0)
    method = MatrioshkaOmp(window_shots=60, max_events=25, report_every=1, relative_energy=0, add_residual=False)
    estimates = [(estimate, estimate.array()) for estimate in method.deblend(recording)]
    measured = [np.sum(recording.residual(data).astype(float) ** 2) for _, data in estimates]
    assert len(measured) == 25
    assert np.all(np.diff(measured) < 0)
    np.testing.assert_allclose(estimates[-1][0].tables["events"]["residual_energy"], measured, rtol=0.05)
    table = last(MatrioshkaOmp(), small[1]).tables["events"]
    assert np.all(np.diff(table["residual_energy"])[table["iteration"][1:] > 1] <= 0)


@pytest.mark.parametrize(
    ("rule", "options", "column", "bound"),
    [
        ("residual_norm", {"residual_norm": 2.0}, "residual_energy", 4.0),
        ("relative_energy", {"relative_energy": 0.05}, "relative_energy", 0.05),
    ],
)
def test_energy_rules_stop_at_the_first_event_that_meets_them(rule, options, column, bound):
    estimate = last(MatrioshkaOmp(window_shots=60, **options), known_events(0)[1])
    assert (estimate.notes["stopping_rule"], estimate.notes[f"stopped_by_{rule}"]) == (rule, 1)
    assert estimate.tables["events"][column][-1] <= bound < estimate.tables["events"][column][-2]


def test_the_event_limit_and_poor_conditioning_stop_each_window(small):
    notes = last(MatrioshkaOmp(max_events=7), small[1]).notes
    assert notes["stopped_by_max_events"] == 2 * notes["windows"] == notes["events"] / 7
    notes = last(MatrioshkaOmp(min_rcond=0.05), small[1]).notes
    assert notes["stopped_by_conditioning"] == 2 * notes["windows"]


def test_the_output_is_the_explained_signal_plus_the_residue(small):
    _, recording = small
    whole = last(MatrioshkaOmp(max_events=10, share_residual=False), recording)
    residue = recording.blending.adjoint(recording.residual(whole.explained()))
    np.testing.assert_allclose(whole.array(), whole.explained() + residue, atol=1e-6)
    np.testing.assert_array_equal(
        last(MatrioshkaOmp(max_events=10, add_residual=False), recording).array(), whole.explained()
    )
    left = recording.residual(last(MatrioshkaOmp(max_events=10), recording).array())
    assert np.linalg.norm(left) < 0.02 * np.linalg.norm(recording.blended)


@pytest.mark.parametrize("scenario", [Continuous(missing=0.3), Groups(sources=3, missing=0.2)])
def test_missing_shots_are_predicted(scenario, quality, final):
    survey, recording = shoot(Linear().load(), scenario)
    missing = np.isnan(recording.times)
    assert quality(survey.data[missing], final(MatrioshkaOmp(), recording)[missing]) > 20


def test_missing_shots_at_both_ends_are_predicted(quality, final):
    survey = Linear().load()
    times = Continuous().schedule(survey, 0).times
    times[[0, 1, -2, -1]] = np.nan
    estimate = final(MatrioshkaOmp(), record(survey, Schedule(times - np.nanmin(times)))[1])
    assert quality(survey.data[[0, 1, -2, -1]], estimate[[0, 1, -2, -1]]) > 20


def test_dead_traces_and_unrecorded_samples_are_not_fitted(quality, final):
    survey = Linear().load()
    live = np.ones((60, 1), bool)
    live[[7, 30, 31]] = False
    _, recording = shoot(replace(survey, geometry=replace(survey.geometry, live=live)), Continuous())
    recorded = np.ones(recording.blended.shape, bool)
    recorded[:, 2000:2300] = False
    blending = Blending(recording.times, DT, 256, live, recorded=recorded)
    recording = replace(recording, blended=np.where(recorded, recording.blended, 1), blending=blending)
    assert quality(survey.data, final(MatrioshkaOmp(), recording)) > 25


def test_each_line_of_a_grid_has_its_own_events(quality, final):
    line = Linear(shots=24).load()
    xy = np.concatenate([line.geometry.source_xy, line.geometry.source_xy[::-1] + np.array([0, 20])])
    geometry = Geometry(xy, np.zeros((1, 2)), np.zeros(48, int), grid=(2, 24))
    survey, recording = shoot(Survey(np.concatenate([line.data, -line.data]), DT, geometry), Continuous())
    assert quality(survey.data, final(MatrioshkaOmp(), recording)) > 25


def test_the_weak_vessel_gains_at_irregular_positions(quality, final):
    scenario = Independent(time_scale=0.4, strengths_db=(0, -10), noise_db=30)
    survey, recording = shoot(Layered(receivers=1, irregularity=0.5).load(), scenario)
    estimate, pseudo = final(MatrioshkaOmp(), recording), recording.pseudo_deblended()
    for shots in survey.geometry.gathers:
        assert quality(survey.data[shots], estimate[shots]) > quality(survey.data[shots], pseudo[shots]) + 10


def test_the_real_gather_gains_ten_decibels(shared_data, quality, final):
    data = np.load(shared_data / "mobil.npy")[:, None]
    times = np.loadtxt(shared_data / "firing" / "ratio2_0.csv", delimiter=",", skiprows=1)[:, 1]
    _, recording = record(Survey(data, DT, Geometry.line(np.arange(60.0), np.zeros(1))), Schedule(times))
    assert quality(data, final(MatrioshkaOmp(), recording)) > quality(data, recording.pseudo_deblended()) + 10


def test_neither_threads_nor_amplitude_scale_matter(small, final):
    _, recording = small
    method = MatrioshkaOmp(max_events=30)
    expected = final(method, recording)
    with use_threads(3):
        np.testing.assert_array_equal(final(method, recording), expected)
    for scale in (2.0**-20, 2.0**20):
        scaled = replace(recording, blended=recording.blended * scale)
        np.testing.assert_array_equal(final(method, scaled), expected * scale)


def test_silence_and_a_long_pause_are_harmless(small, quality, final):
    survey, recording = small
    assert not final(MatrioshkaOmp(), replace(recording, blended=0 * recording.blended)).any()
    _, paused = record(survey, Schedule(recording.times + 100.0 * (np.arange(40) >= 20)))
    assert quality(survey.data, final(MatrioshkaOmp(), paused)) > 20


def test_too_few_shots_are_refused():
    with pytest.raises(NotApplicable, match="at least 3"):
        last(MatrioshkaOmp(), shoot(Linear(shots=2).load(), Continuous())[1])


@pytest.mark.parametrize("option", [{"window_shots": 2}, {"overlap": 1.0}, {"max_events": 0}, {"min_rcond": -1.0}])
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        MatrioshkaOmp(**option)
