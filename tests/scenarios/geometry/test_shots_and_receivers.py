"""Components, cables, files sorted by receiver, and recording delays."""

import numpy as np
import pytest

from scenarios.data.file import File
from scenarios.geometry.groups import by_amplitude
from scenarios.schedules.from_file import FromFile

DATA = np.random.default_rng(0).integers(50, 100, (6, 8, 20)).astype(np.float32)
TRACES = DATA.reshape(-1, 20)
SHOT, RECEIVER = np.divmod(np.arange(48), 8)
SHUFFLED = np.random.default_rng(1).permutation(48)
STATION, SENSOR = np.divmod(RECEIVER, 2)
CABLE, CHANNEL = np.divmod(RECEIVER, 4)


def groups_of(survey, data=DATA):
    """Each group's receivers, by their numbers in `data`."""
    found = [next(n for n in range(8) if (data[-1, n] == trace).all()) for trace in survey.data[-1]]
    live = 1 if survey.geometry.live is None else survey.geometry.live[..., None]
    np.testing.assert_array_equal(survey.data, data[:, found] * live)
    group = np.zeros(8) if survey.geometry.group is None else survey.geometry.group
    return sorted(np.array(found)[group == label].tolist() for label in np.unique(group))


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        ({"tracf": 1 + RECEIVER, "trid": 11 + SENSOR}, {}),
        ({"tracf": 1 + STATION, "trid": 11 + SENSOR}, {}),
        ({"gx": 100 + 25 * STATION, "trid": 14 - 2 * SENSOR}, {}),
        ({"tracf": 1 + RECEIVER, "gx": 100 + 25 * STATION}, {}),
        ({"tracf": 1 + STATION, "gx": 100 + 25 * STATION, "nvs": SENSOR}, {}),
        ({"tracf": 1 + RECEIVER, "nhs": SENSOR}, {"group_header": "nhs"}),
    ],
)
def test_components_are_parted(tmp_path, save_traces, fields, options):
    path = save_traces(tmp_path / "a.sgy", TRACES, order=SHUFFLED, fldr=SHOT, sx=50 * SHOT, **fields)
    assert groups_of(File(str(path), **options).load()) == [[0, 2, 4, 6], [1, 3, 5, 7]]


TOWED = (25 * SHOT - 100 - 12.5 * CHANNEL + 100j * CABLE + SHOT * CHANNEL * 0.7j) * np.exp(0.5j) + 5000 + 5000j
SAILED = (25 * SHOT + 50j) * np.exp(0.5j) + 5000 + 5000j
PLACES = {"sx": SAILED.real, "sy": SAILED.imag, "gx": TOWED.real, "gy": TOWED.imag}


@pytest.mark.parametrize("absent", [[], [13]])
@pytest.mark.parametrize(
    ("fields", "shuffled"),
    [
        ({"tracf": 1 + CHANNEL, **PLACES}, True),
        ({"tracf": 1 + RECEIVER, **PLACES}, True),
        ({"tracf": 1 + CHANNEL, "cdpt": 1 + CABLE}, True),
        ({"tracf": 1 + CHANNEL}, False),
    ],
)
def test_cables_are_parted(tmp_path, save_traces, fields, shuffled, absent):
    kept = np.setdiff1d(np.arange(48), absent)
    kept = np.random.default_rng(2).permutation(kept) if shuffled else kept
    fields = {name: values[kept] for name, values in {"fldr": SHOT, **fields}.items()}
    survey = File(str(save_traces(tmp_path / "a.sgy", TRACES[kept], **fields))).load()
    assert groups_of(survey) == [[0, 1, 2, 3], [4, 5, 6, 7]]


def test_an_array_is_parted_by_amplitude(tmp_path):
    np.save(tmp_path / "a.npy", data := DATA * np.float32([1, 1e-4] * 4)[:, None])
    assert groups_of(File(str(tmp_path / "a.npy"), dt=0.004).load(), data) == [[0, 2, 4, 6], [1, 3, 5, 7]]


@pytest.mark.parametrize("seed", range(5))
def test_no_group_spans_more_than_a_factor_of_ten(seed):
    amplitude = np.exp(np.cumsum(np.random.default_rng(seed).normal(0.1, 0.5, 60)))
    group = by_amplitude(amplitude, None)
    assert max(np.ptp(np.log10(amplitude[group == label])) for label in np.unique(group)) <= 1
    assert by_amplitude(np.r_[np.geomspace(1, 9, 20), 0], None) is None


BY_RECEIVER = np.lexsort((SHOT, RECEIVER))
COORDINATES = {"sx": 1000 + 50 * SHOT, "gx": 1010 + 25 * RECEIVER}


@pytest.mark.parametrize("absent", [[], [9]])
@pytest.mark.parametrize(
    "fields",
    [
        {"fldr": 1 + RECEIVER, "ep": 301 + SHOT, "tracf": 1 + SHOT, **COORDINATES},
        {"fldr": 1 + RECEIVER, "sp": 301 + SHOT, **COORDINATES},
        {"fldr": 1 + RECEIVER, "tracf": 301 + SHOT, **COORDINATES},
        {"fldr": 1 + RECEIVER, "ep": 301 + SHOT, "gx": 1010 + 25 * RECEIVER},
        {"fldr": 1 + np.argsort(BY_RECEIVER), "ep": 301 + SHOT, **COORDINATES},
        {"fldr": 1 + SHOT, "sp": 301 + SHOT, "tracf": 1 + RECEIVER, **COORDINATES},
        {"fldr": 1 + SHOT, "ep": 301 + SHOT, "tracf": 1 + RECEIVER},
    ],
)
def test_a_table_finds_its_shots_in_a_file_sorted_by_receiver(tmp_path, save_traces, fields, absent):
    kept = np.delete(BY_RECEIVER, absent)
    path = save_traces(tmp_path / "a.sgy", TRACES[kept], **{name: values[kept] for name, values in fields.items()})
    (table := tmp_path / "t.csv").write_text("shot,time_s\n" + "".join(f"{301 + n},{n / 20}\n" for n in range(6)))
    survey = File(str(path)).load()
    assert groups_of(survey) == [list(range(8))]
    np.testing.assert_allclose(FromFile(path=str(table)).schedule(survey, 0).times, np.arange(6) / 20)
    with File(str(path)).open(listed=301 + np.arange(6)) as volume:
        assert volume.shot_ids.tolist() == list(range(301, 307))
        np.testing.assert_array_equal(volume.read()[0], survey.data)


def test_an_absent_trace_does_not_shift_a_gather_that_counts_its_own(tmp_path, save_traces):
    kept = np.delete(BY_RECEIVER, 8)
    counted = np.concatenate([1 + np.arange(count) for count in np.bincount(RECEIVER[kept])])
    fields = {name: values[kept] for name, values in COORDINATES.items()}
    survey = File(str(save_traces(tmp_path / "a.sgy", TRACES[kept], fldr=counted, **fields))).load()
    assert groups_of(survey) == [list(range(8))]
    assert np.argwhere(~survey.geometry.live).tolist() == [[2, 1]]


@pytest.mark.parametrize(("scalar", "factor"), [(0, 1), (-10, 10)])
def test_traces_are_aligned_on_their_shots_whatever_their_delay(tmp_path, save_traces, scalar, factor):
    delay = np.where(SHOT < 3, 100, 112)
    path = save_traces(tmp_path / "a.sgy", TRACES, fldr=SHOT, tracf=RECEIVER, delrt=factor * delay, sctrh=scalar)
    aligned = np.zeros((6, 8, 23))
    aligned[:3, :, :20], aligned[3:, :, 3:] = DATA[:3], DATA[3:]
    np.testing.assert_array_equal(File(str(path)).load().data, aligned)
    np.testing.assert_array_equal(File(str(path), time_range=(0.12, 0.14)).load().data, aligned[..., 5:10])


def test_one_shot_with_leftovers_in_its_headers(tmp_path, save_traces, gather):
    offset = 30 * np.arange(-12, 12)
    fields = {"fldr": 3360, "tracf": 1 + np.arange(24), "ep": np.minimum(offset, 0), "offset": offset, "scalco": 32}
    survey = File(str(save_traces(tmp_path / "a.su", gather, sx=5000, gx=5000 + offset, **fields))).load()
    np.testing.assert_array_equal(survey.data[:, 0], gather)
    np.testing.assert_array_equal(survey.geometry.source_xy[:, 0], 5000 + offset)


def test_a_stacked_line_that_kept_its_field_records(tmp_path, save_traces, gather):
    path = save_traces(tmp_path / "a.sgy", gather, fldr=111 + np.arange(24) // 7, cdp=101 + np.arange(24))
    np.testing.assert_array_equal(File(str(path)).load().data[:, 0], gather)


@pytest.mark.parametrize(
    ("code", "channel", "place", "others", "is_receiver"),
    [
        (101, -1, 0, 5e5, False),
        (101, 9, 0, 5e5, False),
        (-1, 0, 5e5, 5e5, False),
        (1, -1, 0, 5e5, False),
        (101, 9, 0, 0, False),
        (101, 9, 5e5, 5e5, True),
        (1, -1, 5e5, 5e5, True),
        (1, 9, 0, 5e5, True),
    ],
)
def test_a_recorders_own_auxiliary_traces(tmp_path, save_traces, code, channel, place, others, is_receiver):
    own = RECEIVER == 0
    fields = {"trid": np.where(own, code, 1), "tracf": np.where(own, channel, RECEIVER)}
    gx = np.where(own, place, others + 25 * RECEIVER * bool(others))
    survey = File(str(save_traces(tmp_path / "a.sgy", TRACES, fldr=SHOT, gx=gx, **fields))).load()
    assert sorted(survey.data[0].tolist()) == sorted(DATA[0, 1 - is_receiver :].tolist())


@pytest.mark.parametrize(("interval", "advice"), [(3999, "data.dt=0.004"), (249, "data.dt=0.00025"), (333, "")])
def test_an_interval_just_short_of_a_round_one_is_doubted(tmp_path, save_traces, interval, advice, caplog):
    path = save_traces(tmp_path / "a.sgy", TRACES, interval=interval, fldr=SHOT, tracf=RECEIVER)
    assert File(str(path)).load().dt == interval / 1e6
    assert advice in caplog.text and bool(advice) == bool(caplog.text)
