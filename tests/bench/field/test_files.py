"""`deblend_file`, from file to file. Blended inputs are made here by plain sums, apart from the operator."""

import signal
from dataclasses import dataclass

import numpy as np
import pytest
import segyio

from bench.field import files
from bench.field.blocks import _OnCopies
from bench.field.separation import Separation
from methods import Estimate, NotApplicable
from methods.pseudo import PseudoDeblending
from methods.repair.stations.separating import takes_any_spacing
from scenarios import InputError
from scenarios.data.file import File

SHOTS, RECEIVERS, SAMPLES, DT = 8, 5, 40, 0.004
CLEAN = np.random.default_rng(0).integers(-20, 20, (SHOTS, RECEIVERS, SAMPLES)).astype(np.float32)
STARTS = np.array([0, 17, 41, 50, 83, 99, 121, 140])
BLENDED = np.zeros((RECEIVERS, STARTS[-1] + SAMPLES), np.float32)
for start, shot_record in zip(STARTS, CLEAN, strict=True):
    BLENDED[:, start : start + SAMPLES] += shot_record
CUT = np.stack([BLENDED[:, start : start + SAMPLES] for start in STARTS])
SHOT, RECEIVER = np.divmod(np.arange(SHOTS * RECEIVERS), RECEIVERS)
SHUFFLED = np.random.default_rng(1).permutation(SHOTS * RECEIVERS)


@dataclass(frozen=True)
class Calls:
    """An outside method that returns what `function` makes of the recording."""

    function: object

    def deblend(self, recording):
        yield Estimate(self.function(recording))


HALVE = Calls(lambda recording: recording.pseudo_deblended() / 2)


def deblend_file(source, table, output, method, jobs=1, **options):
    return files.deblend_file(source, table, output, Separation({"method": method}, jobs=jobs), **options)


def write_table(path, times, shots=range(SHOTS), header="shot,time_s"):
    path.write_text("\n".join([header, *(f"{shot},{time}" for shot, time in zip(shots, times, strict=True))]))
    return path


@pytest.fixture
def table(tmp_path):
    return write_table(tmp_path / "times.csv", STARTS * DT)


@pytest.fixture
def cut(tmp_path):
    np.save(tmp_path / "cut.npy", CUT)
    return tmp_path / "cut.npy"


@pytest.fixture
def cut_traces(tmp_path, save_traces):
    def save(name, **options):
        fields = {"fldr": SHOT, "tracf": 1 + RECEIVER, "sx": 50 * SHOT, "gx": 25 * RECEIVER, "tstat": SHUFFLED}
        return save_traces(tmp_path / name, CUT.reshape(-1, SAMPLES), order=SHUFFLED, **fields | options)

    return save


def seen_by_method(source, table, **options):
    seen = []
    method = Calls(lambda recording: seen.append(recording) or recording.pseudo_deblended())
    deblend_file(source, table, source.with_name("out.npy"), method, dt=DT, **options)
    return seen[-1]


@pytest.mark.parametrize("output", ["out.npy", "out.npz", "out.SGY", "out.su"])
@pytest.mark.parametrize("source", ["cut.npy", "cut.sgy", "cut.su"])
def test_any_format_to_any_other(tmp_path, table, cut, cut_traces, source, output):
    source = cut if source == "cut.npy" else cut_traces(source, endian="little")
    deblend_file(source, table, tmp_path / output, HALVE, dt=DT, jobs=2, data_options={"block": 2})
    survey = File(str(tmp_path / output), dt=DT if output == "out.npy" else None).load()
    np.testing.assert_allclose(survey.data, CUT / 2, atol=1e-5)
    assert survey.dt == DT
    if source != cut and output != "out.npy":
        np.testing.assert_array_equal(survey.geometry.source_xy[:, 0], 50 * np.arange(SHOTS))


@pytest.mark.parametrize(
    ("name", "code", "endian"), [("a.sgy", 1, "big"), ("a.sgy", 5, "little"), ("a.su", 5, "little")]
)
def test_every_header_byte_is_kept(tmp_path, table, cut_traces, name, code, endian):
    source = cut_traces(name, code=code, endian=endian)
    start = 3600 * name.endswith("sgy")
    before = np.fromfile(source, np.uint8)
    before[start:].reshape(len(SHOT), -1)[:, 180:240] = np.random.default_rng(2).integers(0, 256, (len(SHOT), 60))
    before.tofile(source)
    output = source.with_stem("out")
    deblend_file(source, table, output, HALVE)
    after = np.fromfile(output, np.uint8)
    np.testing.assert_array_equal(after[:start], before[:start])
    np.testing.assert_array_equal(*(raw[start:].reshape(len(SHOT), -1)[:, :240] for raw in (after, before)))
    with (segyio.open if start else segyio.su.open)(str(output), ignore_geometry=True, endian=endian) as file:
        np.testing.assert_allclose(file.trace.raw[:], CUT.reshape(-1, SAMPLES)[SHUFFLED] / 2, atol=1e-4)


def test_integer_samples_become_floats_and_headers_cross_formats(tmp_path, table, cut_traces):
    source = cut_traces("a.sgy", code=3, endian="little")
    deblend_file(source, table, tmp_path / "out.sgy", HALVE)
    np.testing.assert_allclose(File(str(tmp_path / "out.sgy")).load().data, CUT / 2, atol=1e-5)
    deblend_file(source, table, tmp_path / "out.su", HALVE)
    with (
        segyio.open(str(source), ignore_geometry=True, endian="little") as before,
        segyio.su.open(str(tmp_path / "out.su"), ignore_geometry=True) as after,
    ):
        assert [dict(header) for header in after.header] == [dict(header) for header in before.header]


def test_dead_and_auxiliary_traces_pass_through_and_stay_out_of_the_inversion(tmp_path, table, save_traces):
    traces, kind = CUT.reshape(-1, SAMPLES).copy(), np.ones(len(SHOT))
    traces[[1, 7, 13]], kind[1], kind[7] = np.array([[999], [777], [0]]), 2, 4
    source = save_traces(tmp_path / "a.sgy", traces, fldr=SHOT, tracf=1 + RECEIVER, trid=kind)
    recording = seen_by_method(source, table)
    np.testing.assert_allclose(recording.blended, BLENDED * recording.blending.recorded, atol=1e-5)
    # Only what no other record covers is lost: the start of shot 0, and the sample between shots 0 and 2.
    assert np.argwhere(~recording.blending.recorded).tolist() == [*([1, sample] for sample in range(17)), [2, 40]]
    deblend_file(source, table, tmp_path / "out.sgy", HALVE)
    with segyio.open(str(tmp_path / "out.sgy"), ignore_geometry=True) as file:
        np.testing.assert_array_equal(file.trace.raw[:][[1, 7, 13]], traces[[1, 7, 13]])


def test_a_selection_writes_only_its_traces(tmp_path, table, cut_traces):
    options = {"shot_range": [2, 5], "receiver_range": [1, 3]}
    deblend_file(cut_traces("a.sgy"), table, tmp_path / "out.sgy", HALVE, data_options=options)
    np.testing.assert_allclose(File(str(tmp_path / "out.sgy")).load().data, CUT[2:6, 1:4] / 2, atol=1e-5)


def test_an_npz_keeps_its_other_arrays(tmp_path, table):
    np.savez_compressed(tmp_path / "a.npz", data=CUT[:, 0], dt=DT, line="North 12")
    deblend_file(tmp_path / "a.npz", table, tmp_path / "out.npz", HALVE)
    with np.load(tmp_path / "out.npz") as archive:
        assert archive["line"] == "North 12"
        np.testing.assert_allclose(archive["data"], CUT[:, 0] / 2, atol=1e-5)


def test_the_result_reports_misfit_progress_and_the_middle_receiver(tmp_path, table, cut):
    steps = []
    output, options = tmp_path / "new" / "out.npy", {"block": 2}
    result = deblend_file(cut, table, output, HALVE, dt=DT, data_options=options, progress=lambda *s: steps.append(s))
    fold = sum(
        (start <= np.arange(BLENDED.shape[1])) & (np.arange(BLENDED.shape[1]) < start + SAMPLES) for start in STARTS
    )
    assert result.misfit == pytest.approx(np.linalg.norm(BLENDED * (1 - fold / 2)) / np.linalg.norm(BLENDED), rel=1e-5)
    assert (result.shape, result.dt, steps) == (CUT.shape, DT, [(0, 5), (1, 5), (3, 5), (5, 5)])
    np.testing.assert_allclose([result.pseudo, 2 * result.deblended], [CUT[:, 2]] * 2, atol=1e-5)


@pytest.mark.parametrize("cutting", [lambda starts: starts, np.rint, np.floor])
def test_records_cut_between_samples_are_joined_again(tmp_path, cutting):
    starts = STARTS + np.array([0, 0.3, 0.8, 0.45, 0.6, 0.1, 0.9, 0])

    def signal(samples):
        return np.sin(0.9 * samples) * np.sin(np.pi * samples / BLENDED.shape[1]) ** 2

    np.save(tmp_path / "a.npy", signal(cutting(starts)[:, None] + np.arange(SAMPLES)))
    recording = seen_by_method(tmp_path / "a.npy", write_table(tmp_path / "t.csv", starts * DT))
    np.testing.assert_allclose(recording.blended[0], signal(np.arange(BLENDED.shape[1])), atol=0.001)
    np.testing.assert_allclose(recording.times, starts * DT)


def test_a_table_that_does_not_match_the_records_is_pointed_out(tmp_path, table, cut, caplog):
    seen_by_method(cut, table)
    assert not caplog.text
    seen_by_method(cut, write_table(tmp_path / "t.csv", 0.07 * np.arange(SHOTS - 1), range(SHOTS - 1)))
    assert "where records overlap they differ" in caplog.text
    assert "the first is shot 7" in caplog.text


def test_the_repairs_see_through_to_what_a_method_declares():
    assert takes_any_spacing(_OnCopies(PseudoDeblending())) and not takes_any_spacing(_OnCopies(HALVE))


def test_a_long_wait_costs_no_memory(tmp_path):
    np.save(tmp_path / "a.npy", np.concatenate([CUT, CUT]))
    table = write_table(tmp_path / "t.csv", np.r_[STARTS * DT, 86_400 + STARTS * DT], range(2 * SHOTS))
    recording = seen_by_method(tmp_path / "a.npy", table)
    assert recording.blended.shape[1] < 1000
    np.testing.assert_allclose(recording.pseudo_deblended(), np.concatenate([CUT, CUT]), atol=1e-5)


@pytest.mark.parametrize("output", ["out.npy", "out.sgy"])
@pytest.mark.parametrize("form", ["array", "traces", "numbered traces", "pieces"])
def test_a_continuous_record(tmp_path, save_traces, form, output):
    record = np.pad(BLENDED, [(0, 0), (100, 20)])
    source, channels = tmp_path / "a.sgy", 1 + np.arange(RECEIVERS)
    if form == "array":
        np.save(source := tmp_path / "a.npy", record)
    elif form == "pieces":
        pieces = record.reshape(RECEIVERS, 2, -1).swapaxes(0, 1).reshape(2 * RECEIVERS, -1)
        save_traces(
            source, pieces, order=range(9, -1, -1), fldr=np.repeat([7, 8], RECEIVERS), tracf=np.tile(channels, 2)
        )
    else:
        save_traces(source, record, fldr=channels * (form != "traces"))
    table = write_table(tmp_path / "t.csv", (100 + STARTS) * DT, range(11, 11 + SHOTS))
    deblend_file(source, table, tmp_path / output, PseudoDeblending(), dt=DT, record_length=SAMPLES * DT)
    survey = File(str(tmp_path / output), dt=DT).load()
    np.testing.assert_array_equal(survey.data, CUT)
    assert survey.geometry.shot_ids[0] == (11 if output == "out.sgy" else 0)


def test_a_continuous_record_with_clock_times_gaps_and_sources(tmp_path, caplog):
    np.save(tmp_path / "a.npy", np.pad(BLENDED[0], (50, 0)))
    rows = [f"12:00:{0.2 + start * DT:06.3f},{'ab'[shot > 3]}" for shot, start in enumerate(STARTS)]
    table = write_table(tmp_path / "t.csv", rows, [1, 2, 4, 5, 101, 102, 103, 104], "shot,time,source")
    options = {"record_length": SAMPLES * DT, "data_options": {"record_start": "12:00:00"}}
    recording = seen_by_method(tmp_path / "a.npy", table, **options)
    np.testing.assert_array_equal(np.load(tmp_path / "out.npy"), np.insert(CUT[:, 0], 2, 0, axis=0))
    assert recording.geometry.vessel.tolist() == [0] * 5 + [1] * 4
    assert not caplog.text
    seen_by_method(tmp_path / "a.npy", table, record_length=SAMPLES * DT)
    assert "data.record_start" in caplog.text


def test_mixing_up_the_two_kinds_of_input_is_refused(tmp_path, table, cut):
    np.save(tmp_path / "a.npy", BLENDED[:, :100])
    for source, length, cause in (
        (cut, SAMPLES * DT, "cut already"),
        (tmp_path / "a.npy", None, "line 7: shot 5 is not in the data.*--record-length"),
        (tmp_path / "a.npy", SAMPLES * DT, "line 8: shot 6 is fired at 0.484 s, outside"),
        (tmp_path / "a.npy", 160, "in seconds"),
    ):
        with pytest.raises(InputError, match=cause):
            seen_by_method(source, table, record_length=length)


def test_no_input_is_ever_overwritten(tmp_path, table, cut):
    before = cut.read_bytes(), table.read_bytes()
    (tmp_path / "soft.npy").symlink_to(cut)
    (tmp_path / "hard.sgy").hardlink_to(cut)
    (tmp_path / "table.npy").symlink_to(table)
    for output in ("cut.npy", "absent/../cut.npy", "soft.npy", "hard.sgy", "table.npy"):
        with pytest.raises(InputError, match="overwrite"):
            deblend_file(cut, table, tmp_path / output, HALVE, dt=DT)
    assert (cut.read_bytes(), table.read_bytes()) == before


def refuse(recording):
    raise NotApplicable("needs a grid")


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("output", ["out.npz", "out.sgy"])
@pytest.mark.parametrize(
    ("function", "cause"),
    [
        # With two jobs, either block may be the first to fail.
        (lambda recording: 1 / 0, "failed on receivers (0 to 0|1 to 2): ZeroDivisionError"),
        (lambda recording: np.full(recording.shape, np.nan), "NaN"),
        (lambda recording: np.zeros(3), "shape"),
        (refuse, "needs a grid"),
    ],
)
def test_a_failure_leaves_the_old_output_and_nothing_else(tmp_path, table, cut, function, cause, output, jobs):
    (tmp_path / output).write_text("old")
    with pytest.raises(InputError, match=cause):
        deblend_file(cut, table, tmp_path / output, Calls(function), dt=DT, jobs=jobs, data_options={"block": 2})
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cut.npy", output, "times.csv"]
    assert (tmp_path / output).read_text() == "old"


@pytest.mark.parametrize(("sign", "error"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGTERM, SystemExit)])
def test_an_interrupt_leaves_nothing(tmp_path, table, cut, sign, error):
    def interrupt(done, total):
        if done:
            signal.getsignal(sign)(sign, None)

    with pytest.raises(error):
        deblend_file(
            cut, table, tmp_path / "o.sgy", HALVE, dt=DT, jobs=2, data_options={"block": 1}, progress=interrupt
        )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cut.npy", "times.csv"]
