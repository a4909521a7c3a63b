import logging
import random
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from scenarios import InputError
from scenarios.data.linear import Linear
from scenarios.firing import read_firing_table, table_of_times
from scenarios.schedules.from_file import FromFile
from scenarios.text import read_text

SHOTS, TIMES = [0, 1, 3], [0.0, 1.54, 12.081]
CLEAN = "shot,time_s\n0,0.000\n1,1.540\n3,12.081\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_text_is_decoded(saved, encoding, newline):
    assert read_text(saved(f"Tirs à 25 m – été{newline}b{newline}".encode(encoding))) == "Tirs à 25 m – été\nb\n"


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (b"PK\x03\x04abc", "workbook"), (bytes(range(256)), "not a text file")]
)
def test_what_is_not_text_is_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved(content))


def test_a_folder_and_a_mistyped_name_are_named(saved, tmp_path):
    saved(CLEAN)
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match=r"does not exist; did you mean .*times\.csv"):
        read_text(tmp_path / "time.csv")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", "    "),
        "# " + CLEAN.replace(",", " ") + "# end\n",
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        'shot,time_s\n0,"0"\n1,"1,54" \n3,"12,081"\n',
        "Shot times\nLine 12, shot, time\n\n,,\n  SHOT , Time (s) ,\n\n3, 12.081,\n0,0\n,,\n1.0,+1.54e0\n",
        'n,time_s,note,Shot No.\n7,0,"two\nlines, here",0\n8,1.54,,1\n9,12.081,5" gun,3\n',
        CLEAN.replace("3,", "shot,time_s\n3,"),
        "FFID  Time [ms]\n0 0\n1 1540\n3 12081\n",
        'shot,time_ms\n0,0.0\n1,"1,540.0"\n3,"12,081.0"\n',
        "shot;time_ms\n0;0\n1;1\u202f540\n3;12\u202f081\n",
        "shot,time_µs\n0,0\n1,1540000\n3,12081000\n",
        "shot,time_s\n0,\u22121.54\n1,0\n3,10.541\n",
        "shot,epoch\n0,1766000000.123456789\n1,1766000001.663456789\n3,1766000012.204456789\n",
        "shot,timestamp\n0,2024-02-29T23:59:59Z\n1,2024-03-01T01:00:00.54+01:00\n3,2024-02-29T19:00:11.081-0500\n",
        "shot time\n0 2024-03-01 12:00:00\n1 2024-03-01 12:00:01.540\n3 2024-03-01 12:00:12.081\n",
        "shot;time\n0;23:59:59\n1;00:00:00,54\n3;00:00:11,081\n",
        "shot,date,time\n0,01/02/2024,11:59:59 PM\n1,02/02/2024,12:00:00.54 AM\n3,02/02/2024,12:00:11.081 AM\n",
        "shot,time\n0,1/2/2024 23:59:59\n1,1/3/2024 0:00:00.54\n3,1/3/2024 0:00:11.081\n",
        "shot,timestamp,time_s\n0,12:00:00,0\n1,12:00:01,1.54\n3,12:00:12,12.081\n",
        f"```csv\n{CLEAN}```\n",
        "| shot | time_s |\n| --- | ---: |\n| 0 | 0 |\n| 1 | 1.54 |\n| 3 | 12.081 |\n",
        CLEAN + "Total,13.621\n",
        CLEAN.replace("1.540", "\uff11\uff0e\uff15\uff14").replace("3,", "\x1b[32m3\x1b[0m,"),
        "shot,time\n-,[ms]\n0,0\n1,1540\n3,12081\n",
        "shot,time\n0,0 ms\n1,1540 ms\n3,12081ms\n",
        "shot,time_s\n0,(2.54)\n1,1-\n3,9.541\n",
        "shot,time_s,source\n0,0,\n1,1.54,\n3,12.081,\n",
        "shot,time_s,correction_s,note\n0,0,0.001,\n1,1.54,-0.1,slipped\n3,12.081,0,\n",
        "shot,timestamp\n0,1766000000000\n1,1766000001540\n3,1766000012081\n",
        "shot,epoch,usec\n0,1766000000,0\n1,1766000001,540000\n3,1766000012,81000\n",
        "shot,day,time_s\n0,Mon,0\n1,Mon,1.54\n3,Tue,12.081\n",
    ],
)
def test_every_form_gives_the_clean_table(saved, text):
    table = read_firing_table(saved(text))
    assert table.shots.tolist() == SHOTS
    np.testing.assert_allclose(table.times - table.times.min(), TIMES, rtol=0, atol=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_timestamps_agree_with_datetime(saved, seed):
    rng = random.Random(seed)
    start = datetime(2023, 12, 31, 22, tzinfo=UTC)
    moments = [start + timedelta(microseconds=rng.randrange(10**11)) for _ in range(30)]
    rows = "".join(f"{shot},{moment.isoformat()}\n" for shot, moment in enumerate(moments))
    table = read_firing_table(saved("shot,timestamp\n" + rows))
    origin = datetime.fromtimestamp(table.origin, UTC)
    np.testing.assert_allclose(table.times, [(moment - origin).total_seconds() for moment in moments], rtol=1e-15)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Title\n\n" + CLEAN + "\n1,20\n", "line 8: shot 1 is a duplicate of line 5"),
        ("0,0\n1,1.5\n", "no header"),
        ("shot,time_min\n0,0\n", "no header"),
        ("shot,time_s\n", "lists no shots"),
        ("shot,time_s\n0,0\n1,1,540\n", "line 3: 3 values.*decimal commas"),
        ("shot,time_s\n0,0\n1,\n", "line 3: the time is empty"),
        ("shot,time_s\n0,0\n1,nan\n", "line 3: the time 'nan' is not a number"),
        ("shot,time_s\n0,0\n#N/A,1\n", "line 3: the shot '#N/A'"),
        ("shot,time_s\n0,0\n#REF!,1\n", "line 3: the shot '#REF!'"),
        ("shot,time_s\n0,0\n###,1\n", "line 3: the shot '###'"),
        ("shot,time_s\n0,0\n1,inf\n", "line 3"),
        ("shot,time_s\n0,0\n1.5,2\n", "line 3: the shot '1.5' is not a whole number"),
        ("shot,time_s\n0,0\nTotal,2\n1,2\n", "line 3: the shot 'Total'"),
        ("shot,time_s\n0,0\n1,1540 ms\n", "line 3.*another unit"),
        ("shot,time_s\n0,0\n1,about 2\n", "line 3.*not a number"),
        ("shot,time_s\nNaN,NaN\n1,2\n", "line 2.*not a number"),
        ("shot,time_s\n0,0\n1,1.\x005\n", "line 3 has the control character"),
        ("shot;time_s\n0;0.5\n1;1,5\n2;2.5\n", "line 3.*decimal mark"),
        ("shot;time_ms\n0;0\n1;1.540\n", "line 3.*thousands"),
        ('shot,time_ms\n0,980\n1,"1,540"\n', "line 3.*thousands"),
        ("shot,time_s\n0,1.766E+09\n1,1.766E+09\n", "line 2.*lost its last digits"),
        ("shot,time\n0,00:00.0\n1,00:01.5\n", "line 2.*not a clock time"),
        ("shot,time\n0,2024-03-01 12:00:00Z\n1,2024-03-01 12:00:01\n", "line 3.*time zone"),
        ("shot,time\n0,2024-02-28 12:00:00\n1,2024-02-30 12:00:01\n", "line 3.*date"),
        ("shot,time\n0,01/02/2024 12:00:00\n1,03/04/2024 12:00:01\n2,05/02/2024 1:00:00\n", "day or the month"),
        ("shot,time_s,Time (s)\n0,0,1\n", "line 1.*keep only one"),
        ('shot,time_s,note\n0,0,"open\n1,2,x\n', "line 2.*quotes"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_line(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_firing_table(saved(text))


def test_from_file_leaves_out_unlisted_shots_and_shares_sources(saved):
    path = saved("shot,time_s,source\n4,10.5,Boat 10\n0,10,boat 2\n1,11,Boat 2\n5,11.25,Boat 10\n")
    schedule = FromFile(path=str(path)).schedule(Linear(shots=6).load(), 0)
    np.testing.assert_array_equal(schedule.times, [0, 1, np.nan, np.nan, 0.5, 1.25])
    assert schedule.vessel.tolist() == [0, 0, 0, 1, 1, 1]


def test_from_file_names_a_shot_that_the_data_lack(saved):
    survey, path = Linear(shots=3).load(), str(saved(CLEAN))
    with pytest.raises(InputError, match="line 4: shot 3 is not in the data"):
        FromFile(path=path).schedule(survey, 0)
    np.testing.assert_array_equal(FromFile(path=path, skip_unknown=True).schedule(survey, 0).times, [0, 1.54, np.nan])


def test_from_file_catches_the_wrong_unit(saved, caplog):
    survey = Linear(shots=3).load()
    with pytest.raises(InputError, match="time_ms"):
        FromFile(path=str(saved("shot,time\n0,0\n1,540\n2,1100\n"))).schedule(survey, 0)
    with caplog.at_level(logging.WARNING):
        FromFile(path=str(saved("shot,time_ms\n0,0\n1,0.54\n2,1.1\n"))).schedule(survey, 0)
    assert "check the unit" in caplog.text


def test_spellings_of_one_source_are_one_and_a_lone_one_is_pointed_out(saved, caplog):
    table = read_firing_table(saved("shot,time_s,source\n0,0,Caf\u00e9\n1,1,cafe\u0301.\n2,2,cfae\n"))
    assert list(table.sources) == [0, 0, 1]
    assert "'cfae' fires one shot only" in caplog.text


def test_a_stray_windows_byte_spoils_no_other_letter(saved):
    assert read_text(saved("é ü ".encode() + b"\xeb")) == "é ü ë"


def test_an_array_of_times_is_a_table():
    table = table_of_times([10.5, np.nan, 12.25])
    assert table.shots.tolist() == [0, 2]
    assert (table.origin + table.times).tolist() == [10.5, 12.25]


@pytest.mark.parametrize("times", [[0, np.inf], [np.nan], [], [[0, 1]], [[0], [1, 2]], ["0"], None])
def test_an_array_that_is_not_times_is_refused(times):
    with pytest.raises(InputError, match=r"^times "):
        table_of_times(times)
