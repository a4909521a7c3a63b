"""Workbooks, SPS and P1/90. The records are written from the standards' Fortran formats."""

import io
import random
import zipfile
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pytest

from scenarios import Geometry, InputError
from scenarios.data.linear import Linear
from scenarios.firing import read_firing_table
from scenarios.schedules.from_file import FromFile

AFTER = [0, 2, 3, 6]
MOMENTS = [datetime(2024, 12, 31, 23, 59, 57) + timedelta(seconds=second) for second in AFTER]


def sps_2(line, point, x, y, moment, index=1):
    return f"S{line:10.2f}{point:10.2f}  {index}A1   0 6.0   0 0  90.0{x:9.1f}{y:10.1f}   0.0{moment:%j%H%M%S}"


def sps_0(line, point, x, y, moment):
    return f"S{f'NS-{line}':16}{point:8}1A1   0 6.0   0 090.0{x:9.1f}{y:10.1f}   0.0{moment:%j%H%M%S}"


def p190(line, point, x, y, moment, source=1):
    def record(kind, ids, east):
        return (
            f"{kind}{f'L{line}':12}   {ids:3}{point:6}581500.00N0021009.20E{east:9.1f}{y:9.1f}  90.0{moment:%j%H%M%S} "
        )

    return "\n".join([record("V", "1", x + 150), record("S", f"1{source}", x), "R   1 473931.06523004.0 8.0"])


HEADS = {
    sps_2: "H00 SPS format version number   SPS 2.1;\n",
    sps_0: "H00 SPS format version num.     SPS001,08OCT1990;\n",
    p190: "H0100 SURVEY AREA               Shot time test\n",
}


def survey_text(write, lines=(7,)):
    """Points 101 to 104 of each line, which is shot a minute after the one before."""
    return "".join(
        write(line, 101 + n, 500_000 + 25 * n, 6_000_000 + 50 * line, moment + timedelta(minutes=line - 7)) + "\n"
        for line in lines
        for n, moment in enumerate(MOMENTS)
    )


def geometry(ids, xy=None):
    xy = np.zeros((len(ids), 2)) if xy is None else np.array(xy, float)
    return Geometry(xy, np.zeros((1, 2)), np.zeros(len(ids), int), shot_ids=np.array(ids))


def workbook(*sheets, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("write", HEADS)
@pytest.mark.parametrize("head", [True, False])
def test_source_records_are_read_whatever_the_file_is_called(saved, write, head):
    table = read_firing_table(saved(HEADS[write] * head + survey_text(write), "shots.txt"))
    assert (table.shots.tolist(), table.times.tolist()) == ([101, 102, 103, 104], AFTER)
    assert table.stations.xy.tolist() == [[500_000 + 25 * n, 6_000_350] for n in range(4)]


def test_records_may_lack_line_ends_or_run_on_with_a_fraction(seconds_in):
    assert seconds_in(survey_text(sps_2).replace("\n", "")) == AFTER
    assert seconds_in(survey_text(sps_2).replace("000003", "000003.125")) == [0, 2, 3, 6.125]
    assert seconds_in(survey_text(sps_2).replace("001000000", "367     0").replace("001000003", "367 0 0 3")) == AFTER


@pytest.mark.parametrize(
    ("write", "head"),
    [
        (sps_2, "H201Factor to metre             0.30480000;"),
        (p190, "H2000GRID UNITS                 2INTERNATIONAL FEET"),
    ],
)
def test_feet_become_metres(saved, write, head):
    assert read_firing_table(saved(f"{head}\n{survey_text(write)}")).stations.xy[0, 0] == pytest.approx(152_400)


@pytest.mark.parametrize("write", HEADS)
def test_lines_that_share_point_numbers_are_matched_by_position(saved, write):
    table = read_firing_table(saved(survey_text(write, (9, 10))))
    assert len(set(table.shots)) == 8
    assert table.stations.line[0] < table.stations.line[-1]
    matched = table.matched(geometry([1, 2, 3], [[500_076, 6_000_500], [500_050, 6_000_501], [500_000, 6_000_500]]))
    assert (matched.shots.tolist(), matched.times.tolist()) == ([1, 2, 3], [66, 63, 60])
    with pytest.raises(InputError, match=r"101 to 104, which repeat.*data\.shot_header"):
        table.matched(geometry([101, 102]))


def test_point_numbers_match_data_with_no_positions(saved, caplog):
    table = read_firing_table(saved(survey_text(sps_2)))
    assert table.matched(geometry([101, 102, 104])).times.tolist() == [0, 2, 6]
    assert "1 shots that the data lack" in caplog.text
    with pytest.raises(InputError, match="cannot be matched"):
        table.matched(geometry([1, 2, 3]))


def test_a_point_shot_again_is_its_last_firing_unless_both_are_recorded(saved, caplog):
    again = sps_2(7, 102, 500_025, 6_000_350, MOMENTS[0] + timedelta(seconds=30), index=2)
    table = read_firing_table(saved(survey_text(sps_2) + again))
    assert table.matched(geometry([101, 102])).times.tolist() == [0, 30]
    assert "shot again" in caplog.text
    assert table.matched(geometry([1, 2], [[500_025, 6_000_350]] * 2)).times.tolist() == [2, 30]


@pytest.mark.parametrize(("apart", "sources"), [(50, [0, 1, 0, 1]), (0, None)])
def test_flip_flop_sources_are_gathers_of_their_own_unless_they_share_a_track(saved, apart, sources):
    records = [p190(7, n, 25 * n, 1000 + apart * (n % 2), moment, 1 + n % 2) for n, moment in enumerate(MOMENTS)]
    np.testing.assert_equal(read_firing_table(saved("\n".join(records))).sources, sources)


def test_from_file_takes_an_array_in_the_order_of_the_records(saved, caplog):
    schedule = FromFile(path=str(saved(survey_text(p190)))).schedule(Linear(shots=4).load(), 0)
    assert schedule.times.tolist() == AFTER
    assert "in this file's order" in caplog.text
    assert "whole seconds" in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (survey_text(sps_2).replace("S", "R"), "no source records"),
        (survey_text(sps_2)[:-4], "line 4: columns 75-80 hold '000   '"),
        ("\n".join(record[:71] for record in survey_text(sps_0).split("\n")), "line 1: columns 75-80 are blank"),
        (survey_text(p190).replace("235959", "237959"), "line 5.*not a time of day"),
        (survey_text(sps_2).replace("102.00", "1O2.00"), "line 2: columns 12-21"),
        ("\n".join(sps_2(1, n, n, 0, MOMENTS[0]) for n in range(3)), "the same time"),
    ],
    ids=range(6),
)
def test_a_faulty_record_is_refused_with_its_columns(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_firing_table(saved(text))


FINE = [0, 1.541, 3.000321]
STAMPS = [datetime(2024, 2, 29, 23, 59, 58) + timedelta(seconds=second) for second in FINE]


@pytest.mark.parametrize("epoch", [None, datetime(1904, 1, 1)])
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (["time_s"], [[second] for second in FINE]),
        (["Time (ms)"], [[0], ["1541"], [3000.321]]),
        (["timestamp"], [[stamp] for stamp in STAMPS]),
        (["Date", "Time"], [[stamp.date(), stamp.time()] for stamp in STAMPS]),
        (["time"], [[time(23, 59, 58)], [timedelta(seconds=86_399.541)], [timedelta(seconds=86_401.000321)]]),
    ],
)
def test_a_workbook_keeps_its_microseconds(seconds_in, header, cells, epoch):
    rows = [["Shot", "times"], [], [None, "shot", *header], *([None, n, *row] for n, row in enumerate(cells))]
    found = seconds_in(workbook([["Read me"]], rows, epoch=epoch), "times.xlsx")
    # A float near 45,000 days resolves 0.6 microseconds; openpyxl writes 16 of its digits, and we round to 1.
    np.testing.assert_allclose(found, FINE, rtol=0, atol=2.1e-6)


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ([[["a", "b"], [1, 2]]], "no sheet with a header"),
        ([[["shot", "time_s"], [0, 0]]] * 2, "'Sheet1' and 'Sheet2' could each be"),
        ([[["shot", "time_s"], [0, 0], [], [1, "#REF!"]]], "line 4: the time '#REF!'"),
        ([[["shot", "time_s"], [0, 0], [1, "=B2+1"]]], "line 3: the time is empty"),
    ],
)
def test_a_doubtful_workbook_is_refused(saved, sheets, cause):
    with pytest.raises(InputError, match=cause):
        read_firing_table(saved(workbook(*sheets)))


def test_a_workbook_that_unpacks_too_large_is_never_opened(saved, monkeypatch):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        archive.filelist[0].file_size = 3_000_000_000
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(InputError, match="unpacks to 3,000 MB"):
        read_firing_table(saved(file.getvalue()))


def damaged(raw, rng):
    raw = bytearray(raw)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(raw) + 1)
        piece = rng.choice([b"", rng.randbytes(1), raw[rng.randrange(at + 1) : at][:90], b"9" * 30, b"e99", b"60"])
        piece = rng.choice([piece, bytes(rng.choices(b'0123456789 -.,:"\n', k=rng.randint(1, 3)))])
        raw[at : at + rng.choice([0, len(piece), len(piece), 1, 9, len(raw)])] = piece
    return bytes(raw)


def with_damaged_member(raw, rng):
    with zipfile.ZipFile(io.BytesIO(raw)) as whole, zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        chosen = rng.choice([rng.choice(whole.namelist()), "xl/worksheets/sheet2.xml"])
        for name in whole.namelist():
            archive.writestr(name, damaged(whole.read(name), rng) if name == chosen else whole.read(name))
    return file.getvalue()


SAMPLES = {
    **{write.__name__: HEADS[write] + survey_text(write, (7, 8)) for write in HEADS},
    "stamps": "shot,time\n1,2016-12-31T23:59:60.5Z\n2,2017-01-01T01:00:01+01:00\n",
    "dated": "shot;date;time;ms\n1;31/12/24;23:59:59;500\n2;01/01/25;00:00:01;20\n",
    "parts": "shot,year,month,day,hour,minute,second,us\n1,2024,2,29,23,59,59,5\n2,2024,3,1,0,0,1,20\n",
    "counted": "shot,doy,time,source\n1,366,86399.5,a\n2,1,0.5,a\n3,1,45391.5000125,a\n",
    "workbook": None,
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_any_damage_gives_a_table_or_a_clear_error(saved, kind, rounds=150):
    rng, text = random.Random(kind), SAMPLES[kind]
    raw = text.encode() if text else workbook([["shot", "time"], *enumerate(STAMPS)])
    refused = 0
    for _ in range(rounds if text else rounds // 3):
        path = saved((damaged if text else rng.choice([damaged, with_damaged_member]))(raw, rng))
        try:
            table = read_firing_table(path)
            assert np.isfinite(table.times).all()
            assert (np.diff(table.shots) > 0).all()
            table.after(rng.choice(["2024-12-31 23:59:50", "366:23:59:50", "23:59:50"]))
            table.matched(geometry([101, 102], [[500_000, 6_000_350], [500_025, 6_000_350]])).require_blended(4.0)
        except InputError as error:
            assert str(path) in str(error)
            refused += 1
    assert 0 < refused < rounds
