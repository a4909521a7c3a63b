import random
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from scenarios import InputError
from scenarios.firing import read_firing_table
from scenarios.firing.clocks import gps_ahead
from scenarios.firing.trace_headers import header_table


def of_day(moment):
    return (moment - moment.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds()


# A header, and how a row's moment is written: by strftime, with its milliseconds and seconds of the day put in.
DATED = [
    ("Shot Date,Shot Time", "%Y-%m-%d,%H:%M:%S.%f"),
    ("UTC time,UTC date", "%H:%M:%S.%f,%d %b %Y"),
    ("Date (mm/dd/yyyy),Time (hh:mm:ss.sss)", "%m/%d/%Y,%H:%M:%S.%f"),
    ("date,time", "%Y-%m-%d 00:00:00,%I:%M:%S.%f %p"),
    ("date,time", "%Y%m%d,%H%M%S.%f"),
    ("date,time", "%Y%j,%H.%M.%S.%f"),
    ("day,time", "%d-%b-%y,%H:%M:%S:{ms:03}"),
    ("date,time,ms", "%Y/%m/%d,%H:%M:%S,{ms}"),
    ("date,seconds of day", "%Y-%m-%d,{sod}"),
    ("year,julian_day,time", "%Y,%j,%H:%M:%S.%f"),
    ("jday,hhmmss", "%j,%H%M%S.%f"),
    ("year,doy,hour,minute,second,microsecond", "%Y,%j,%H,%M,%S,%f"),
    ("yr,day,hr,min,sec,ms,us", "%y,%j,%H,%M,%S,{ms},0"),
    ("day,hour,minute,seconds", "%j,%H,%M,%S.%f"),
    ("Year,Month,Day,Hour,Minute,Second", "%Y,%b,%d,%H,%M,%S.%f"),
    ("month,day,h,m,s", "%m,%d,%H,%M,%S.%f"),
    ("yyyy,mm,dd,hh,mm,ss", "%Y,%m,%d,%H,%M,%S.%f"),
    ("date,hour,minute,second,millisecond", "%Y-%m-%d,%H,%M,%S,{ms}"),
    ("time", "%Y:%j:%H:%M:%S.%f"),
    ("time", "%Y%m%dT%H%M%S.%fZ"),
    ("time", "%Y%m%d%H%M%S.%f"),
    ("date", "%Y-%m-%d %H:%M:%S.%f"),
]
UNDATED = [("time", "%H:%M:%S.%f"), ("hour,minute,second", "%H,%M,%S.%f"), ("time_s", "{sod}"), ("sod", "{sod}")]


def table_text(header, form, moments, shots=None):
    rows = [moment.strftime(form).format(ms=moment.microsecond // 1000, sod=of_day(moment)) for moment in moments]
    return f"shot,{header}\n" + "".join(f"{n},{row}\n" for n, row in zip(shots or range(999), rows, strict=False))


@pytest.mark.parametrize(("header", "form"), DATED)
def test_dates_and_clocks_in_any_columns_agree_with_datetime(seconds_in, header, form):
    for start in (datetime(2020, 12, 31, 23, 59, 58), datetime(2024, 2, 28, 7, 24, 40)):
        after = [0, 1.54, 2.081, 86_400.5, 86_403.25, 172_900.125]
        text = table_text(header, form, [start + timedelta(seconds=second) for second in after])
        assert seconds_in(text) == after
        if " " not in header + form:
            assert seconds_in(text.replace(",", " ")) == after


@pytest.mark.parametrize(("header", "form"), UNDATED)
@pytest.mark.parametrize("order", ["fired", "shuffled", "numbered downwards", "three days"])
def test_times_of_day_run_on_through_midnight(seconds_in, header, form, order):
    after = [(1800.25 if order == "three days" else 1.25) * shot for shot in range(140)]
    moments = [datetime(2024, 3, 1, 23, 59) + timedelta(seconds=second) for second in after]
    shots = list(range(140))[:: -1 if order == "numbered downwards" else 1]
    top, *rows = table_text(header, form, moments, shots).splitlines()
    if order == "shuffled":
        random.Random(0).shuffle(rows)
    assert seconds_in("\n".join([top, *rows])) == [after[shot] for shot in shots]


@pytest.mark.parametrize(
    ("rows", "expected", "warning"),
    [
        ("time_s 86399.5 0.25 1", [0, 0.75, 1.5], "midnight"),
        ("time_ms 86399500 250 1000", [0, 0.75, 1.5], "midnight"),
        ("gps_time 604799.5 0.25 1", [0, 0.75, 1.5], "GPS week"),
        ("time_s 0 1.5 86000 86001", [0, 1.5, 86000, 86001], ""),
        ("time 07:00:00.5 20:00:00.5", [0, 46_800], ""),
        ("time 21:00:00.5 03:00:00.5", [0, 21_600], ""),
        ("time 45391.5 45391.5000125 45391.50005", [0, 1.08, 4.32], "days"),
        ("time 0.9999875 0.0000125 0.000025", [0, 2.16, 3.24], "days"),
        ("time 45391.5 45392.75 45394.1234567", [0, 1.25, 2.6234567], ""),
        ("hhmmss 5959.5 10000.25", [0, 0.75], ""),
        ("date,time 2024-03-01,23:59:59.5 2024-03-01,00:00:01", [0, 1.5], "the date stays"),
        ("date,time_s 2024-03-01,50000.5 2024-03-02,100", [0, 36_499.5], ""),
        ("date,time_s 2024-03-01,0.5 2024-03-02,100", [0, 99.5], "seconds_of_day"),
        ("day,time 31,23:59:59.5 1,00:00:01", [0, 1.5], ""),
        # Leap seconds: seen in the table, known from the date, and none at all.
        ("time 2016-12-31T23:59:59.5Z 2016-12-31T23:59:60.25Z 2017-01-01T00:00:00.25Z", [0, 0.75, 1.75], ""),
        ("time 2016-12-31T23:59:60.25Z 2017-01-01T00:00:00.25Z", [0, 1], ""),
        ("time 2015-07-01T05:29:60+05:30 2015-07-01T05:30:00+05:30", [0, 1], ""),
        ("time 2016-12-31T18:59:60.5 2016-12-31T19:00:00.5 2017-01-01T00:00:00.5", [0, 1, 18_001], ""),
        ("time 23:59:59.5 23:59:60.5 00:00:00.5", [0, 1, 2], ""),
        ("sod 86399.5 86400.5 0.5", [0, 1, 2], ""),
        ("sod 86399.5 86400.5 86401.5", [0, 1, 2], ""),
        ("doy,hour,minute,second 182,23,59,60.5 183,0,0,0.5", [0, 1], ""),
        ("time 2012-06-30T23:59:55Z 2012-07-01T00:00:05Z", [0, 11], ""),
        ("time 2012-06-30T23:59:55 2012-07-01T00:00:05", [0, 11], "leap second"),
        ("epoch 1483228795.5 1483228805.5", [0, 11], "leap second"),
        ("gps_time 2012-06-30T23:59:55 2012-07-01T00:00:05", [0, 10], ""),
        ("time 2013-06-30T23:59:55Z 2013-07-01T00:00:05Z", [0, 10], ""),
        ("time 12:00:59.500 12:00:60.000 12:01:00.500", [0, 0.5, 1], ""),
    ],
)
def test_a_clock_that_jumps_gives_elapsed_seconds(seconds_in, caplog, rows, expected, warning):
    header, *cells = rows.split()
    assert seconds_in(f"shot,{header}\n" + "".join(f"{n},{cell}\n" for n, cell in enumerate(cells))) == expected
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("shot,time\n0,2024-03-05 12:00:60.5\n", "line 2.*no leap second"),
        ("shot,minute,second\n0,1,2\n", "no hour column"),
        ("shot,hour,minute,second\n0,1,2,3\n1,1,72,3\n", "line 3.*1:72:03"),
        ("shot,year,doy,hour,minute,second\n0,2023,366,1,2,3\n", "line 2.*not a day of that year"),
        ("shot,year,month,day,hour,minute,second\n0,2023,13,1,1,2,3\n", "line 2.*month"),
        ("shot,date,time\n0,2024-03-01,12:00:00\n1,,12:00:01\n", "line 3: the date is empty"),
        ("shot,date\n0,2024-03-01\n", "dates but no times"),
    ],
)
def test_an_impossible_clock_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_firing_table(saved(text))


@pytest.mark.parametrize(
    ("column", "first", "start", "wait"),
    [
        ("time_ms", "1500", -500, 2),
        ("time", "00:00:01.5", "23:59:59", 2.5),
        ("time", "00:00:01.5", "2024-03-01 23:59:59", 2.5),
        ("time", "23:59:58", "00:00:01", -3),
        ("time_s", "1.5", 86_399, 2.5),
        ("time_s", "43201.5", "12:00:00", 1.5),
        ("time", "2024-03-02T00:00:01.5", "23:59:59", 2.5),
        ("time", "2024-03-05T00:00:01.5", "2024-03-01 00:00:00", 345_601.5),
        ("time", "03/02/2024 00:00:01.5", "2024-03-01 23:59:59", 2.5),
        ("time", "2024-03-02T00:00:01.5", "061:23:59:59", 2.5),
        ("epoch", "1709337601.5", datetime(2024, 3, 1, 23, 59, 59, tzinfo=UTC), 2.5),
        ("doy,time", "62,00:00:01.5", datetime(2024, 3, 1, 23, 59, 59), 2.5),
        ("doy,time", "1,00:00:01.5", datetime(2024, 12, 31, 23, 59, 59), 2.5),
        ("time", "2017-01-01T00:00:01.5Z", "2016-12-31T23:59:59Z", 3.5),
        ("time", "2017-01-01T00:00:01.5Z", "2016-12-31T23:59:60.5Z", 2),
        ("time", "2016-12-31T23:59:60.5Z", "2016-12-31T23:59:59Z", 1.5),
    ],
)
def test_a_record_start_is_set_against_any_clock(saved, column, first, start, wait):
    table = read_firing_table(saved(f"shot,{column}\n0,{first}\n"))
    assert table.times[0] + table.after(start) == wait


def test_a_record_start_that_is_no_time_is_named(saved):
    with pytest.raises(InputError, match="record_start 'noon'"):
        read_firing_table(saved("shot,time\n0,12:00:00\n")).after("noon")


def test_gps_time_ran_ahead_with_each_leap_second():
    years = (1980, 1999, 2016, 2017)
    assert [gps_ahead(datetime(year, 2, 1, tzinfo=UTC).timestamp()) for year in years] == [0, 13, 17, 18]


@pytest.mark.parametrize(("years", "days"), [([2024, 2025], [366, 1]), ([99, 0], [365, 1]), (0, [80, 81]), (0, 0)])
def test_trace_headers_give_times(years, days):
    stamps = np.array([[0, 0, 23, 59, 58, 250_000_000], [0, 0, 0, 0, 1, 0]])
    stamps[:, 0], stamps[:, 1] = years, days
    table = header_table(Path("line.sgy"), np.array([8, 7]), stamps)
    assert table.times_of(np.array([8, 7])).tolist() == [0.25, 3]


@pytest.mark.parametrize(
    ("stamps", "cause"),
    [
        (None, "lack of trace headers"),
        (np.zeros((2, 6), int), "are zero"),
        (np.array([[2024, 5, 1, 2, 3, 0]] * 2), "the same for every shot"),
        (np.array([[2024, 5, 1, 2, 3, 0], [2024, 5, 1, 2, 540, 0]]), "shot 1 has .* 1:02:540"),
    ],
)
def test_trace_headers_without_times_are_refused(stamps, cause):
    with pytest.raises(InputError, match=cause):
        header_table(Path("line.sgy"), np.arange(2), stamps)


@pytest.mark.parametrize(("times", "warned"), [("12:00:00 12:00:02", True), ("12:00:00 12:00:02.1", False)])
def test_whole_seconds_are_warned_of(saved, caplog, times, warned):
    read_firing_table(saved("shot,time\n0,{}\n1,{}\n".format(*times.split()))).require_blended(4.0)
    assert ("whole seconds" in caplog.text) == warned
