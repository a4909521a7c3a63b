"""Lines, points and positions that only the firing table holds."""

import numpy as np
import pytest

from scenarios import Survey, record
from scenarios.errors import InputError
from scenarios.firing import read_firing_table
from scenarios.firing.positions import with_positions
from scenarios.schedules.from_file import FromFile
from scenarios.survey import Geometry


@pytest.fixture
def table_of(tmp_path):
    def read(header, rows):
        lines = [f"{header},time_s", *(",".join(map(str, (*row, 0.5 * at))) for at, row in enumerate(rows))]
        (tmp_path / "times.csv").write_text("\n".join(lines))
        return read_firing_table(tmp_path / "times.csv")

    return read


def placed(table, shot_ids=None):
    shot_ids = table.shots if shot_ids is None else shot_ids
    return with_positions(Geometry.line(10.0 * np.arange(len(shot_ids)), np.zeros(1)), table, shot_ids).source_xy


@pytest.mark.parametrize(
    ("names", "metres"),
    [("source_x,source_y", 1), ("Easting (m),Northing", 1), ("SX,SY", 1), ("x_ft,y_ft", 0.3048)],
)
def test_positions_are_read_under_their_usual_names(table_of, names, metres):
    table = table_of(f"shot,{names}", [(7, 100, 5), (8, 125, 55), (9, 150, 5)])
    assert placed(table) == pytest.approx(metres * np.array([[100, 5], [125, 55], [150, 5]]))


def test_degrees_become_metres(table_of):
    """A minute of latitude is a nautical mile, and one of longitude at 60° half of that."""
    table = table_of("shot,lat,lon", [(1, 60, 2), (2, 60 + 1 / 60, 2), (3, 60, 2 + 1 / 60)])
    assert placed(table) == pytest.approx(np.array([[0, 0], [0, 1852], [926, 0]]), rel=2e-3)


def test_a_damaged_position_costs_the_column_and_not_the_table(table_of, caplog):
    table = table_of("shot,x,y", [(1, 0, 0), (2, "n/a", 0), (3, 90, 0)])
    assert table.stations is None and table.times.tolist() == [0, 0.5, 1]
    assert "line 3: the easting 'n/a' is not a number. That column is not used" in caplog.text


def test_point_numbers_show_holes_and_line_numbers_lines(table_of):
    rows = [(1, "A", 10), (2, "A", 12), (3, "A", 16), (4, "A", 18), (5, "B", 12), (6, "B", 10)]
    assert placed(table_of("shot,line,point", rows)).T.tolist() == [[0, 10, 30, 40, 10, 0], [0, 0, 0, 0, 1000, 1000]]


def test_numbers_that_another_line_took_are_no_holes(table_of):
    lines = [1, 1, 2, 1, 2, 2, 2, 1, 1, 2]
    xy = placed(table_of("shot,line", enumerate(lines)))
    assert xy[np.equal(lines, 1), 0].tolist() == xy[np.equal(lines, 2), 0].tolist() == [0, 10, 20, 30, 40]


def test_shot_numbers_may_start_again_on_each_line_but_not_within_one(table_of):
    assert table_of("line,shot", [(1, 101), (1, 102), (2, 101), (2, 102)]).shots.tolist() == [1101, 1102, 2101, 2102]
    with pytest.raises(InputError, match="line 4: shot 101 is a duplicate of line 3"):
        table_of("line,shot", [(1, 101), (2, 101), (2, 101)])


def test_sources_may_share_their_shot_numbers_but_not_just_one(table_of):
    table = table_of("source,shot", [("B", 101), ("A", 101), ("A", 102), ("B", 102)])
    assert (table.shots.tolist(), table.sources.tolist()) == ([1101, 1102, 2101, 2102], [0, 0, 1, 1])
    assert table.times.tolist() == [0.5, 1, 0, 1.5]
    with pytest.raises(InputError, match="line 4: shot 2 is a duplicate of line 3"):
        table_of("source,shot", [("A", 1), ("B", 2), ("A", 2), ("B", 4)])


def test_an_unlisted_shot_keeps_its_gun_and_its_track(table_of):
    shots = np.arange(30)
    rows = [(shot, "AB"[shot % 2], 25 * shot, 50 * (shot % 2)) for shot in shots if shot not in (7, 12)]
    table = table_of("shot,source,x,y", rows)
    assert table.vessels_of(shots).tolist() == (shots % 2).tolist()
    assert placed(table, shots).T.tolist() == [(25 * shots).tolist(), (50 * (shots % 2)).tolist()]


def test_a_scenario_takes_the_positions_unless_the_data_have_their_own(table_of):
    scenario = FromFile(path=str(table_of("shot,x", enumerate([0, 25, 75, 100])).path))
    for own, expected in ([0, 10, 20, 30], [0, 25, 75, 100]), ([0, 10, 20, 40], [0, 10, 20, 40]):
        survey = Survey(np.ones((4, 1, 200)), 0.004, Geometry.line(np.array(own, float), np.zeros(1)))
        assert record(survey, scenario.schedule(survey, 0))[1].geometry.source_xy[:, 0].tolist() == expected
