"""Lines and stations from positions alone. Each survey is turned, and moved far from the origin."""

from dataclasses import replace

import numpy as np
import pytest

from methods.repair.stations.layout import find_layout
from scenarios.survey import Geometry

SHOTS = np.arange(60)


def geometry_of(places, seed=0, noise=0.0):
    rng = np.random.default_rng(seed)
    places = places * np.exp(2j * np.pi * rng.uniform()) + (518_000 + 6_563_000j)
    xy = np.stack([places.real, places.imag], axis=1) + noise * rng.standard_normal((len(places), 2))
    return Geometry(xy, np.zeros((1, 2)), np.zeros(len(places), int))


def lines_of(geometry):
    """Each line's shots, with -1 at an empty station."""
    layout = find_layout(geometry)
    if layout is None:
        return [shots.tolist() for shots in geometry.gathers]
    return [layout.shots[layout.line == line].tolist() for line in range(layout.lines)]


def in_turn(sources, shots=SHOTS):
    return [shots[source::sources].tolist() for source in range(sources)]


def two_vessels_at_their_own_rates():
    second = np.random.default_rng(1).uniform(size=60) < 0.4
    places = np.where(second, 700 + 400j - 25 * np.cumsum(second), 25 * np.cumsum(~second))
    return places, sorted([SHOTS[second].tolist(), SHOTS[~second].tolist()])


HALVES = [SHOTS[:30].tolist(), SHOTS[30:].tolist()]
UP_AND_DOWN = 25 * np.r_[SHOTS[:30], SHOTS[29::-1]]
SURVEYS = {
    "flip-flop": (12.5 * SHOTS + 50j * (SHOTS % 2), in_turn(2)),
    "guns nearer than their own shots": (25 * SHOTS + 25j * (SHOTS % 2), in_turn(2)),
    "three guns": (12.5 * SHOTS + 37.5j * (SHOTS % 3), in_turn(3)),
    "five guns": (12.5 * SHOTS + 25j * (SHOTS % 5), in_turn(5)),
    "flip-flop round a bend": ((1500 + 50 * (SHOTS % 2)) * np.exp(1j * SHOTS / 80), in_turn(2)),
    "flip-flop on two sail lines": (
        UP_AND_DOWN + 50j * (SHOTS % 2) + 400j * (SHOTS >= 30),
        in_turn(2, SHOTS[:30]) + in_turn(2, SHOTS[30:]),
    ),
    "one gun over another": (25.0 * (SHOTS // 2), in_turn(2)),
    "one source far ahead": (25.0 * (SHOTS // 2) + 2000 * (SHOTS % 2), in_turn(2)),
    "two vessels at their own rates": two_vessels_at_their_own_rates(),
    "two sail lines": (UP_AND_DOWN + 800j * (SHOTS >= 30), HALVES),
    "two sail lines side by side": (UP_AND_DOWN + 30j * (SHOTS >= 30), HALVES),
    "two sail lines the same way": (25 * (SHOTS % 30) + 100j * (SHOTS >= 30), HALVES),
    "up and down one line": (1.0 * UP_AND_DOWN, HALVES),
    "a crooked line": (np.cumsum(25 * np.exp(0.8j * np.sin(SHOTS / 5))), [SHOTS.tolist()]),
    "a right angle": (np.cumsum(np.where(SHOTS < 30, 25, 25j)), [SHOTS.tolist()]),
    "a vessel that gathers speed": (np.cumsum(np.linspace(20, 28, 60)), [SHOTS.tolist()]),
}


@pytest.mark.parametrize("name", SURVEYS)
def test_each_source_and_sail_line_gets_a_line(name):
    places, expected = SURVEYS[name]
    for seed in range(5):
        assert lines_of(geometry_of(places, seed, noise=0.3 * seed)) == expected


@pytest.mark.parametrize(("skipped", "scatter"), [(0.02, 0), (0.3, 0), (0.5, 0), (0, 0.25), (0, 0.45), (0.2, 0.15)])
def test_skipped_stations_are_told_from_scatter(skipped, scatter):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        shot = np.r_[True, rng.permutation(np.arange(98) >= 100 * skipped), True]
        places = 25 * (np.flatnonzero(shot) + rng.uniform(-scatter, scatter, shot.sum()))
        assert lines_of(geometry_of(places, seed)) == [np.where(shot, np.cumsum(shot) - 1, -1).tolist()]


def test_a_gun_that_misfired_leaves_a_hole_in_its_own_line():
    places = np.delete(SURVEYS["flip-flop"][0], 21)
    port, starboard = lines_of(geometry_of(places))
    assert port == [*range(0, 21, 2), *range(21, 58, 2)]
    assert starboard == [*range(1, 20, 2), -1, *range(22, 59, 2)]


def test_shots_numbered_in_any_order_are_put_in_order_along_the_line():
    stations = np.random.default_rng(0).permutation(60)
    (line,) = lines_of(geometry_of(25.0 * stations))
    assert stations[line].tolist() in (SHOTS.tolist(), SHOTS[::-1].tolist())


def test_infill_goes_into_its_holes_and_a_reshoot_beside_its_station():
    stations = np.r_[np.delete(SHOTS, [10, 40]), 40, 10, 25]
    (line,) = lines_of(geometry_of(25.0 * stations))
    assert stations[line].tolist() == sorted(stations)


def test_a_wild_position_leaves_its_shot_where_its_number_puts_it():
    geometry = geometry_of(25.0 * SHOTS)
    geometry.source_xy[17] = 0
    assert find_layout(geometry) is None


def test_moves_are_measured_along_the_line():
    moves = np.random.default_rng(0).uniform(-0.25, 0.25, 60)
    # Their smooth part is left out, so compare steps.
    assert np.diff(find_layout(geometry_of(25 * (SHOTS + moves))).moves) == pytest.approx(np.diff(moves), abs=0.01)


def test_positions_that_say_nothing_new_change_nothing():
    rng = np.random.default_rng(0)
    shared = replace(geometry_of(25.0 * SHOTS), vessel=rng.integers(2, size=60))
    rounded = Geometry.line(np.rint(12.5 * SHOTS + 0.2), np.zeros(1))
    grid = replace(geometry_of(25 * (SHOTS % 10 + 1j * (SHOTS // 10))), grid=(6, 10))
    cloud = geometry_of(rng.uniform(0, 1000, (60, 2)) @ [1, 1j])
    stale = geometry_of(100.0 * (SHOTS * 2 // 7))
    for geometry in (shared, rounded, grid, cloud, stale, geometry_of(0.0 * SHOTS), geometry_of(np.array([0, 25, 90]))):
        assert find_layout(geometry) is None


def test_scatter_across_a_line_does_not_split_it():
    for seed in range(10):
        across = np.random.default_rng(seed).uniform(-1, 1, 60) * 2.5 * (seed + 1)
        (line,) = lines_of(geometry_of(25 * SHOTS + 1j * across, seed))
        assert line == SHOTS.tolist()


def test_whatever_the_positions_every_shot_has_one_station():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        steps = rng.choice([0, 25, 25, 25, 25, 25, 25, 50, -25, 30j, 900], rng.integers(1, 50))
        layout = find_layout(geometry_of(np.cumsum(steps), seed, noise=seed % 3))
        if layout:
            assert layout.as_given(layout.shots).tolist() == list(range(len(steps)))
            assert np.isfinite(layout.xy).all() and np.abs(layout.moves).max() <= 0.5
