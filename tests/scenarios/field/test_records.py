"""Field files as Recordings. Blended inputs are made here by plain sums, apart from the operator."""

from datetime import datetime, timedelta

import numpy as np
import pytest
import segyio

from scenarios import InputError
from scenarios.data.file import File
from scenarios.field import open_records, writer

DT, SAMPLES = 0.004, 100
STARTS = 500 + np.array([0, 47, 121, 150, 233, 299, 341, 420, 468, 533, 590, 651])
SHOTS = len(STARTS)
RECORD = np.random.default_rng(0).integers(1, 20, (4, 1500)).astype(np.float32)
NOON = datetime(2024, 3, 1, 12)


def cut(starts):
    return np.stack([RECORD[:, start : start + SAMPLES] for start in starts])


def stamp(seconds):
    moments = [NOON + timedelta(seconds=float(second)) for second in np.ravel(seconds)]
    forms = {"year": "%Y", "day": "%j", "hour": "%H", "minute": "%M", "sec": "%S"}
    return {name: np.array([int(moment.strftime(form)) for moment in moments]) for name, form in forms.items()}


@pytest.fixture
def table(tmp_path):
    rows = [f"{shot},{NOON + timedelta(seconds=start * DT):%FT%T.%f}\n" for shot, start in enumerate(STARTS.tolist())]
    (tmp_path / "times.csv").write_text("shot,time\n" + "".join(rows))
    return tmp_path / "times.csv"


def pseudo_deblended(path, times, record_length=None, output=None, start=None, **options):
    with open_records(File(str(path), **options), times, record_length, start) as records:
        recording, dead = records.block(everyone := slice(0, records.shape[1]))
        data = records.as_input(recording.pseudo_deblended() * ~dead[..., None], everyone)
        if output:
            with writer(output, records) as write:
                write(everyone, data)
    return data, recording


@pytest.mark.parametrize("by_receiver", [0, 1])
def test_records_with_changing_delays_are_joined_and_keep_their_windows(
    tmp_path, save_traces, table, by_receiver, caplog
):
    shot, receiver = np.divmod(np.arange(4 * SHOTS), 4)
    later = 25 + 10 * (shot >= 5) + by_receiver * receiver
    traces = np.stack(
        [RECORD[r, first : first + SAMPLES] for r, first in zip(receiver, STARTS[shot] + later, strict=True)]
    )
    path = save_traces(tmp_path / "a.sgy", traces, fldr=shot, tracf=receiver, delrt=4 * later)
    data, recording = pseudo_deblended(path, table)
    np.testing.assert_allclose(data.reshape(traces.shape), traces, rtol=1e-6)
    held = recording.blending.recorded if by_receiver else 1
    np.testing.assert_allclose(recording.blended, RECORD[:, 525 : 525 + recording.blending.length] * held, rtol=1e-6)
    assert not caplog.text


def test_a_grid_is_separated_as_one_and_written_as_it_came(tmp_path, save_traces, table):
    rows = np.array([0, 1, 2, 3, 4, 9, 8, 6, 5, 10, 11, 13])
    order = np.random.default_rng(1).permutation(SHOTS)
    fields = {"fldr": np.arange(SHOTS), "sx": 1000 + 25 * (rows % 5), "sy": 1000 + 25 * (rows // 5)}
    path = save_traces(tmp_path / "a.sgy", cut(STARTS)[:, 0], order=order, **fields)
    _, recording = pseudo_deblended(path, table, output=tmp_path / "out.sgy")
    assert recording.geometry.grid == (3, 5)
    np.testing.assert_allclose(recording.times[rows], (STARTS - 500) * DT)
    with segyio.open(str(tmp_path / "out.sgy"), ignore_geometry=True) as file:
        np.testing.assert_allclose(file.trace.raw[:], cut(STARTS)[order, 0], rtol=1e-6)


def test_a_continuous_record_takes_its_grid_from_the_user_or_from_sps(tmp_path):
    np.save(tmp_path / "a.npy", np.tile(RECORD[0], 3))
    line, point = np.divmod(np.arange(12), 4)
    point = np.where(line == 1, 3 - point, point)
    (tmp_path / "a.sps").write_text(
        "".join(
            f"S{1 + a:10.2f}{1 + b:10.2f}  1{'':22}{5e5 + 25 * b:9.1f}{6e6 + 50 * a:10.1f}{'':6}061{120000 + n}\n"
            for n, (a, b) in enumerate(zip(line, point, strict=True))
        )
    )
    _, from_sps = pseudo_deblended(tmp_path / "a.npy", tmp_path / "a.sps", 2, start="12:00:00", dt=DT)
    _, asked = pseudo_deblended(tmp_path / "a.npy", np.arange(12), 2, dt=DT, grid=(3, 4))
    assert from_sps.geometry.grid == asked.geometry.grid == (3, 4)
    assert (from_sps.times[4 * line + point].tolist(), asked.times.tolist()) == (list(range(12)),) * 2


def test_times_from_the_headers(tmp_path, save_traces, caplog):
    starts = 50 * np.array([0, 1, 2, 4, 5, 6])
    path = save_traces(tmp_path / "a.sgy", cut(starts)[:, 0], interval=20_000, fldr=np.arange(6), **stamp(starts / 50))
    np.testing.assert_allclose(pseudo_deblended(path, "headers")[1].blended, RECORD[:1, :400], rtol=1e-6)
    assert "whole seconds" in caplog.text
    assert "differ" not in caplog.text


@pytest.mark.parametrize(("rows", "side"), [(slice(1, None), "before"), (slice(None, -1), "after")])
def test_a_table_that_slipped_a_row_is_told_so(tmp_path, rows, side, caplog):
    np.save(tmp_path / "a.npy", cut(STARTS)[:-1] if side == "before" else cut(STARTS)[1:])
    pseudo_deblended(tmp_path / "a.npy", STARTS[rows] * DT, dt=DT)
    assert f"each shot has the time of the one {side}" in caplog.text


@pytest.fixture
def node(tmp_path, save_traces):
    """Save one receiver's record between two whole seconds after noon."""
    (tmp_path / "nodes").mkdir()
    (tmp_path / "nodes" / "notes.txt").write_text("Recovered on Friday")

    def save(name, receiver, start, end=6, **fields):
        fields = {"gx": 1000 + 25 * receiver, **stamp(start), **fields}
        return save_traces(tmp_path / "nodes" / name, RECORD[[receiver], 250 * start : 250 * end], **fields)

    return save


@pytest.mark.parametrize("pattern", ["nodes", "nodes/n*.sgy"])
def test_each_node_has_its_own_start(tmp_path, node, table, pattern, caplog):
    for receiver, (number, start) in enumerate([(8, 1), (9, 0), (10, 2)]):
        node(f"n{number}.sgy", receiver, start)
    data, _ = pseudo_deblended(tmp_path / pattern, table, SAMPLES * DT, tmp_path / "out.sgy")
    np.testing.assert_array_equal(data, cut(STARTS)[:, :3])
    assert not caplog.text
    survey = File(str(tmp_path / "out.sgy")).load()
    np.testing.assert_array_equal(survey.data, data)
    assert survey.geometry.receiver_xy[:, 0].tolist() == [1000, 1025, 1050]
    with pytest.raises(InputError, match="overwrite"):
        pseudo_deblended(tmp_path / pattern, table, SAMPLES * DT, tmp_path / "nodes" / "n9.sgy")


def test_a_node_that_stopped_early_is_unknown_from_then_on(tmp_path, node, table):
    node("a.sgy", 0, 0), node("b.sgy", 1, 1, 4)
    with open_records(File(str(tmp_path / "nodes")), table, SAMPLES * DT) as records:
        recording, dead = records.block(slice(0, 2))
    first = STARTS[0] - round(recording.times[0] / DT)
    np.testing.assert_array_equal(recording.blending.recorded[1], first + np.arange(recording.blending.length) < 1000)
    np.testing.assert_array_equal(dead, np.stack([0 * STARTS, STARTS >= 1000], axis=1))


def test_nodes_go_by_their_places_and_sensors_and_not_by_their_names(tmp_path, node, table):
    node("a.sgy", 2, 0), node("b_late.sgy", 0, 3), node("b.sgy", 0, 1, 3), node("c.sgy", 3, 0), node("d.sgy", 1, 0)
    data, recording = pseudo_deblended(tmp_path / "nodes", table, SAMPLES * DT)
    np.testing.assert_array_equal(data, cut(STARTS))
    assert recording.geometry.group is None
    node("e.sgy", 1, 0, trid=12)
    assert np.bincount(pseudo_deblended(tmp_path / "nodes", table, SAMPLES * DT)[1].geometry.group).tolist() == [4, 1]


def test_a_node_may_start_between_the_samples_of_another(tmp_path):
    def signal(time):
        return np.sin(2 * np.pi * 23 * time)

    for name, start in (("a", 0.0), ("b", 0.501)):
        np.savez(tmp_path / name, data=signal(start + DT * np.arange(1500)), dt=DT, start_time=start)
    data, _ = pseudo_deblended(tmp_path / "*.npz", STARTS * DT, SAMPLES * DT)
    expected = signal(DT * (STARTS[:, None] + np.arange(SAMPLES)))
    np.testing.assert_allclose(data, np.stack([expected] * 2, axis=1), atol=1e-3)


@pytest.mark.parametrize("numbered", [False, True])
def test_pieces_are_placed_by_their_start_times(tmp_path, save_traces, table, numbered):
    seconds = np.array([1, 2, 4, 5])
    fields = {"fldr": numbered * seconds, **stamp(seconds)}
    path = save_traces(tmp_path / "a.sgy", RECORD[0].reshape(6, 250)[seconds], **fields)
    place = STARTS[:, None] + np.arange(SAMPLES)
    np.testing.assert_array_equal(
        pseudo_deblended(path, table, SAMPLES * DT)[0][:, 0], RECORD[0, place] * (place // 250 != 3)
    )


def test_a_start_in_the_headers_that_fits_no_shot_is_passed_over(node, table, caplog):
    data, _ = pseudo_deblended(node("a.sgy", 0, 2, year=1999), table, SAMPLES * DT)
    np.testing.assert_array_equal(data, cut(STARTS)[:, :1])
    assert "1999-03-02 12:00:02" in caplog.text


@pytest.mark.parametrize(
    ("name", "fields", "length", "cause"),
    [
        ("b.sgy", {"interval": 2000}, 0.4, "0.004 and 0.002 s apart"),
        ("b.sgy", {"year": 0, "day": 0}, 0.4, "only one gives its start time"),
        ("b.su", {}, 0.4, "several formats"),
        ("b.sgy", {}, None, "--record-length"),
    ],
)
def test_nodes_that_do_not_go_together(tmp_path, node, table, name, fields, length, cause):
    node("a.sgy", 0, 0), node(name, 1, 0, **fields)
    with pytest.raises(InputError, match=cause):
        pseudo_deblended(tmp_path / "nodes", table, length)
    with pytest.raises(InputError, match="no file of seismic data"):
        pseudo_deblended(tmp_path / "nodes" / "*.txt", table, length)


@pytest.mark.parametrize("receivers", [1, 2])
@pytest.mark.parametrize(("shared", "stamped"), [(1, True), (1, False), (250, True), (400, True), (0, True)])
def test_pieces_that_overlap_are_used_once(tmp_path, save_traces, table, shared, stamped, receivers):
    record = np.random.default_rng(3).standard_normal((2, 2000), np.float32)
    piece, receiver = np.divmod(np.arange(6 * receivers), receivers)
    traces = np.stack([record[r, 250 * p : 250 * (p + 1) + shared] for p, r in zip(piece, receiver, strict=True)])
    path = save_traces(tmp_path / "a.sgy", traces, fldr=piece, tracf=receiver, **(stamp(piece) if stamped else {}))
    options = {} if stamped else {"shot_header": "fldr", "start": f"{NOON:%FT%T}"}
    data, _ = pseudo_deblended(path, table, SAMPLES * DT, **options)
    np.testing.assert_array_equal(data, np.stack([record[:receivers, at : at + SAMPLES] for at in STARTS]))


def test_pieces_that_were_scaled_apart_overlap_as_their_start_times_say(tmp_path, save_traces, table):
    traces = np.stack([RECORD[0, 250 * piece : 250 * piece + 400] * (1 + 1e-6 * piece) for piece in range(5)])
    path = save_traces(tmp_path / "a.sgy", traces, fldr=np.arange(5), **stamp(np.arange(5)))
    np.testing.assert_allclose(pseudo_deblended(path, table, SAMPLES * DT)[0], cut(STARTS)[:, :1], rtol=1e-5)


@pytest.mark.parametrize("listed", ["shots", "time breaks"])
def test_lag_times_place_the_shot_within_its_record(tmp_path, save_traces, listed):
    lag = np.random.default_rng(4).integers(0, 10, SHOTS)
    path = save_traces(tmp_path / "a.sgy", cut(STARTS)[:, 0], fldr=np.arange(SHOTS), laga=8, lagb=4 * lag)
    data, recording = pseudo_deblended(path, (STARTS + (lag if listed == "shots" else 0)) * DT)
    np.testing.assert_allclose(np.diff(recording.times), np.diff(STARTS + lag) * DT)
    np.testing.assert_allclose(data, cut(STARTS)[:, :1], rtol=1e-6)


@pytest.mark.parametrize("form", ["numbered.sgy", "unnumbered.su", "plain.npy"])
def test_a_folder_with_a_file_for_each_shot(tmp_path, save_traces, table, form):
    (folder := tmp_path / "shots").mkdir()
    for shot, traces in enumerate(cut(STARTS)):
        path = folder / f"line7_{shot}_{form}"
        if form.endswith("npy"):
            np.save(path, traces)
        else:
            save_traces(path, traces, fldr=shot if form.startswith("numbered") else 1, tracf=np.arange(4))
    data, _ = pseudo_deblended(folder, table, output=tmp_path / "out.sgy", dt=DT)
    np.testing.assert_allclose(data, cut(STARTS), rtol=1e-6)
    for source in (folder, tmp_path / "out.sgy"):
        survey = File(str(source), dt=DT).load()
        np.testing.assert_allclose(survey.data, cut(STARTS), rtol=1e-6)
        assert survey.geometry.shot_ids.tolist() == list(range(SHOTS))
    with pytest.raises(InputError, match="overwrite"):
        pseudo_deblended(folder, table, output=path, dt=DT)
