"""Methods under `repair.stations`."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from methods.pseudo import PseudoDeblending
from methods.repair import AS_NEEDED, Repair
from methods.repair.running import last_estimate
from methods.repair.stations.layout import find_layout
from methods.repair.treatment import Treatment
from methods.wiener import Wiener
from scenarios import Survey
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous

LINE = Layered(shots=48, samples=300, receivers=(20,))
OFF = Repair(stations=False)


def test_regular_data_reach_the_method_untouched(shoot):
    class Outside:
        def deblend(self, given):
            assert given is recording
            return given.pseudo_deblended()

    recording = shoot(LINE, Continuous(missing=0.2))[1]
    assert not last_estimate(Outside(), Repair(), recording).notes


def test_unlike_guns_are_separated_as_if_they_were_numbered(shoot, final):
    survey = replace(LINE, flip_flop=100).load()
    survey.data[1::2] = np.roll(survey.data[1::2], 40, axis=2)
    recording = shoot(survey, Continuous())[1]
    told = replace(recording, geometry=replace(recording.geometry, vessel=np.arange(48) % 2))
    found = last_estimate(Wiener(), Repair(), recording)
    np.testing.assert_allclose(found.array(), final(Wiener(), told), atol=1e-4)
    assert found.notes["stations"] == "the shots lie on 2 lines"
    np.testing.assert_array_equal(last_estimate(Wiener(), OFF, recording).array(), final(Wiener(), recording))


def test_like_guns_share_a_line_with_a_hole_for_a_misfire(shoot, final):
    whole = shoot(replace(LINE, flip_flop=50), Continuous())[1]
    whole = whole.fired_at(np.where(np.arange(48) == 21, np.nan, whole.times))
    shot = np.flatnonzero(whole.blending.fired)
    misfired = replace(whole.fired_at(whole.times[shot]), geometry=whole.geometry.of_shots(shot))
    found = last_estimate(Wiener(), Repair(), misfired)
    np.testing.assert_array_equal(found.array(), final(Wiener(), whole)[shot])
    assert "2 lines; 1 of 48 stations were not shot" in found.notes["stations"]


def test_skipped_stations_are_missing_shots_that_the_output_leaves_out(shoot, final):
    whole = shoot(LINE, Continuous(missing=0.2), seed=1)[1]
    shot = np.flatnonzero(whole.blending.fired)
    assert (shot[0], shot[-1]) == (0, 47)
    skipped = replace(whole.fired_at(whole.times[shot]), geometry=whole.geometry.of_shots(shot))
    np.testing.assert_array_equal(last_estimate(Wiener(), Repair(), skipped).array(), final(Wiener(), whole)[shot])


def test_a_towed_spread_dead_traces_and_gaps_go_with_their_shots(shoot):
    survey, rng = replace(LINE, receivers=3, flip_flop=50).load(), np.random.default_rng(0)
    shot = np.delete(np.arange(48), [9, 30])
    geometry = survey.geometry.of_shots(shot)
    behind = np.array([[-100, 0], [-125, 0], [-150, 0]])
    geometry = replace(geometry, receiver_xy=geometry.source_xy[:, None] + behind, live=rng.uniform(size=(46, 3)) < 0.9)
    recording = shoot(Survey(survey.data[shot], survey.dt, geometry), Continuous())[1]
    recording = recording.without(rng.uniform(size=recording.blended.shape) < 0.1)
    layout = find_layout(geometry)
    laid_out, data = layout.lay_out(recording), rng.standard_normal((48, 3, 300))
    np.testing.assert_allclose(laid_out.residual(data), recording.residual(layout.as_given(data)), atol=1e-5)
    np.testing.assert_allclose(laid_out.geometry.source_xy, survey.geometry.source_xy[np.r_[:48:2, 1:48:2]], atol=1e-6)
    np.testing.assert_allclose(laid_out.geometry.receiver_xy, laid_out.geometry.source_xy[:, None] + behind, atol=1e-6)


def test_shots_off_their_stations_win_back_most_of_their_loss(shoot, quality):
    def q_db(irregularity, repair):
        truth, recording = shoot(replace(LINE, irregularity=irregularity), Continuous())
        return quality(truth.data, last_estimate(Wiener(), repair, recording).array())

    on_station, ignored, mended = q_db(0, OFF), q_db(0.25, OFF), q_db(0.25, Repair())
    assert on_station - mended < (on_station - ignored) / 3


def test_scatter_in_the_navigation_alone_changes_nothing(shoot, final):
    recording = shoot(LINE, Continuous())[1]
    noisy = replace(recording, geometry=replace(LINE, irregularity=0.25).load().geometry)
    found = last_estimate(Wiener(), Repair(), noisy)
    assert found.notes["separations"] == 1
    np.testing.assert_array_equal(found.array(), final(Wiener(), recording))


def test_the_baseline_stays_the_record_cut_at_its_times(shoot):
    recording = shoot(replace(LINE, irregularity=0.25, flip_flop=50), Continuous())[1]
    found = last_estimate(PseudoDeblending(), Repair(), recording)
    np.testing.assert_array_equal(found.array(), recording.pseudo_deblended())


@pytest.mark.parametrize("keys", [{"flip_flop": 100}, {"irregularity": 0.3}])
def test_unlike_neighbours_are_not_taken_for_wrong_times(shoot, keys):
    recording = shoot(replace(LINE, receivers=(2,), **keys), Continuous())[1]
    assert not Treatment.plan(recording, AS_NEEDED).timing.corrections.any()


def test_a_slip_is_put_on_the_right_shot_of_a_flip_flop_line(shoot):
    recording = shoot(replace(LINE, flip_flop=50), Continuous())[1]
    late = 0.1 * (np.arange(48) == 21)
    timing = Treatment.plan(recording.fired_at(recording.times + late), AS_NEEDED).timing
    assert timing.corrections == pytest.approx(-late, abs=0.002)


def test_it_loads_no_method():
    """A trial depends on every module that it loads."""
    modules = ", ".join(f"methods.repair.{name}" for name in ("running", "stations.off_station", "stations.tracks"))
    code = f"import sys, {modules}; print(*{{name.split('.')[1] for name in sys.modules if name[:8] == 'methods.'}})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert set(loaded) == {"contract", "repair", "shared"}
