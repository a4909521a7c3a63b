"""3-D shot patterns."""

import logging

import numpy as np
import pytest

from methods.wiener.method import Wiener
from scenarios import InputError
from scenarios.data.file import File
from scenarios.data.vsp import Vsp
from scenarios.geometry.grid import find_grid
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.from_file import FromFile


def carpet(lines, points, holes=0.0, seed=0):
    """Line and point of each shot, sailed up one line and down the next. The corners are never missed."""
    line, point = np.divmod(np.arange(lines * points), points)
    kept = (np.random.default_rng(seed).random(len(line)) >= holes) | (point % (points - 1) == 0)
    return line[kept], np.where(line % 2, points - 1 - point, point)[kept]


def on_the_map(places, angle=0.6):
    places = places * np.exp(1j * angle) + 450_000 + 6_700_000j
    return np.stack([places.real, places.imag], axis=1).round(1)


def coordinates(xy):
    return {"sx": np.rint(10 * xy[:, 0]), "sy": np.rint(10 * xy[:, 1]), "scalco": -10}


@pytest.mark.parametrize(("shape", "holes"), [((3, 40), 0), ((6, 30), 0.05), ((16, 16), 0.2), ((30, 6), 0)])
@pytest.mark.parametrize(
    ("across", "along", "off"), [(25, 25, 0), (25, 25, 5), (50, 25, 4), (100, 12.5, 2), (25, 50, 4)]
)
def test_every_shot_finds_its_station(shape, holes, across, along, off):
    rng, (line, point) = np.random.default_rng([*shape, across, off]), carpet(*shape, holes)
    places = along * point + 1j * across * line + rng.uniform(-off, off, (len(line), 2)) @ [1, 1j]
    grid = find_grid(None, np.arange(len(line)), on_the_map(places, rng.uniform(0, 7)), None, [])
    assert (grid.shape, grid.rows.tolist()) == (shape, (line * shape[1] + point).tolist())


def test_sources_that_take_turns_make_a_line_each():
    shot = np.arange(120)
    line = shot % 3 + 3 * (shot // 60)
    grid = find_grid(None, shot, on_the_map(12.5 * (shot % 60) + 50j * line), None, [])
    assert (grid.shape[0], (grid.rows // grid.shape[1]).tolist()) == (6, line.tolist())


SHOT = np.arange(200)
NOISE = np.random.default_rng(0).standard_normal((200, 2)) @ [1, 1j]


@pytest.mark.parametrize(
    ("places", "warned"),
    [
        (25 * SHOT + 4 * NOISE, False),
        (25 * SHOT + 150j * np.sin(SHOT / 9), False),
        (12.5 * SHOT + 50j * (SHOT % 2), False),
        (800 * np.exp(2j * np.pi * SHOT / 200), False),
        (200 * NOISE, True),
    ],
    ids=["line", "crooked", "flip-flop", "circle", "scattered"],
)
def test_other_patterns_stay_sequences(places, warned):
    assert find_grid(None, SHOT, on_the_map(places), None, doubts := []) is None
    assert bool(doubts) == warned


def test_a_station_shot_twice_keeps_both_shots():
    line, point = (np.r_[values, 2] for values in carpet(6, 6))
    grid = find_grid(None, np.arange(37), on_the_map(25 * (point + 1j * line)), None, doubts := [])
    assert len(set(grid.rows)) == 37
    assert "1 shots repeat" in doubts[0]


LINE, POINT = carpet(6, 8, 0.1)
TRACES = np.outer(1 + 8 * LINE + POINT, np.ones(10, np.float32))
HEADERS = {
    "positions": coordinates(on_the_map(25 * POINT + 50j * LINE)),
    "numbers": {"iline": 1000 + 4 * LINE, "xline": 200 + 2 * POINT},
    "shot points": {"iline": 7 + LINE, "sp": 101 + POINT},
    "digits": {"ep": 1000 * (1 + LINE) + POINT},
}


@pytest.mark.parametrize("headers", HEADERS)
def test_a_file_is_laid_out_on_its_grid(tmp_path, save_traces, headers, caplog):
    path = save_traces(tmp_path / "a.sgy", TRACES, fldr=500 + np.arange(len(LINE)), **HEADERS[headers])
    with caplog.at_level(logging.INFO):
        survey = File(str(path)).load()
    shot = np.isin(np.arange(48), 8 * LINE + POINT)
    assert "a grid of 6 lines x 8 shots" in caplog.text
    assert survey.data.shape == File(str(path)).shape
    np.testing.assert_array_equal(survey.data[:, 0, 0], np.arange(1, 49) * shot)
    np.testing.assert_array_equal(survey.geometry.live[:, 0], shot)
    np.testing.assert_array_equal(File(str(path), grid=False).load().data[:, 0], TRACES)


def test_shots_are_fired_in_the_order_of_their_numbers_and_holes_are_not(tmp_path, save_traces):
    count = np.arange(len(LINE))
    survey = File(str(save_traces(tmp_path / "a.sgy", TRACES, fldr=count, **HEADERS["positions"]))).load()
    (table := tmp_path / "t.csv").write_text("shot,time_s,source\n" + "".join(f"{n},{n / 50},{n % 2}\n" for n in count))
    for scenario in (Continuous(jitter=0), FromFile(path=str(table))):
        schedule = scenario.schedule(survey, 0)
        np.testing.assert_allclose(schedule.times[8 * LINE + POINT], count / 50)
        assert (np.isnan(schedule.times).sum(), schedule.vessel) == (48 - len(LINE), None)


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((12, 2, 5), {"grid": (3, 4)}),
        ((3, 4, 2, 5), {"grid": (3, 4)}),
        ((3, 4, 2, 5), {"axes": "line,shot,receiver,time"}),
    ],
)
def test_an_array_takes_its_grid_from_the_user(tmp_path, shape, options):
    data = np.arange(1.0, 121).reshape(12, 2, 5)
    np.save(tmp_path / "a.npy", data.reshape(shape))
    survey = File(str(tmp_path / "a.npy"), dt=0.004, spacing=10, **options).load()
    np.testing.assert_array_equal(survey.data, data)
    assert (survey.geometry.grid, survey.geometry.source_xy[6].tolist()) == ((3, 4), [20, 10])
    with pytest.raises(InputError, match=r"data\.grid"):
        File(str(tmp_path / "a.npy"), dt=0.004, grid=(5, 4)).load()


def test_a_carpet_in_a_file_separates_as_well_as_the_grid(tmp_path, save_traces, shoot, final, quality):
    whole = Vsp(lines=16, shots_per_line=16, samples=128, depth=300).load()
    line, point = carpet(16, 16, 0.02)
    fields = coordinates(on_the_map(16.67 * (point + 1j * line)))
    path = save_traces(tmp_path / "a.sgy", whole.data[16 * line + point, 0], fldr=np.arange(len(line)), **fields)
    scores = []
    for data in (whole, File(str(path)), File(str(path), grid=False)):
        for seed in range(4):  # Single realisations scatter by 0.7 dB.
            truth, recording = shoot(data, Continuous(ratio=4), seed)
            fired = recording.blending.fired
            scores.append(quality(truth.data[fired], final(Wiener(iterations=30), recording)[fired]))
    as_grid, from_file, as_sequence = np.reshape(scores, (3, -1)).mean(axis=1)
    assert from_file > max(as_grid - 1, as_sequence + 10)
