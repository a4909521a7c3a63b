"""Revision 2, and headers that are wrong."""

import numpy as np
import pytest
import segyio

from scenarios import InputError
from scenarios.data.file import File
from scenarios.field import open_records, writer
from scenarios.formats.segy.samples import IBM, decode, encode

REVISION_2 = {3501: ("B", 2), 3297: ("I", 0x01020304)}
TRAILER = b"((SEG: Processing history))".ljust(3200)
END_TEXT = b"((SEG: EndText))".ljust(3200)


@pytest.fixture
def load(tmp_path):
    def survey(raw, name="a.sgy", **options):
        (tmp_path / name).write_bytes(raw)
        return File(str(tmp_path / name), **options).load()

    return survey


def in_pairs(raw):
    return raw[:3200] + np.frombuffer(raw[3200:], np.uint16).byteswap().tobytes()


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("code", [1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16])
def test_every_sample_format_of_the_standard(load, segy_bytes, code, order, caplog):
    values = np.arange(-100, 100).reshape(4, 50) + 120 * (code >= 10)
    np.testing.assert_array_equal(load(segy_bytes(values, code, order, REVISION_2)).data[:, 0], values)
    assert not caplog.text


def test_ibm_floats_agree_with_segyio_where_they_are_normalised(tmp_path, save_traces):
    rng = np.random.default_rng(0)
    values = (rng.standard_normal((1, 5000)) * 10.0 ** rng.uniform(-25, 25, 5000)).astype(np.float32)
    raw = encode(values, IBM, "big")
    path = save_traces(tmp_path / "a.sgy", values, code=IBM)
    assert path.read_bytes()[3840:] == raw.tobytes()
    with segyio.open(str(path), ignore_geometry=True) as file:
        np.testing.assert_array_equal(decode(raw, IBM, "big"), file.trace.raw[:])
    np.testing.assert_allclose(decode(raw, IBM, "big"), values, rtol=2**-20)
    assert decode(np.array([[0xC2, 0x76, 0xA0, 0, 0x43, 0, 0x10, 0]], np.uint8), IBM, "big").tolist() == [[-118.625, 1]]


@pytest.mark.parametrize("zeros", [0, 1, 2])
@pytest.mark.parametrize("scale", [2.0**-30, 1, 2.0**13])
def test_ibm_floats_need_not_be_normalised(load, segy_bytes, gather, zeros, scale, caplog):
    data = load(segy_bytes(gather * scale, 1, zeros=zeros)).data[:, 0]
    np.testing.assert_allclose(data, gather * scale, rtol=16.0 ** (zeros - 5))
    assert not caplog.text


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("scale", [2.0**-30, 1, 2.0**13])
@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.parametrize(("true", "stated", "name"), [(5, 1, "IEEE"), (1, 5, "IBM")])
def test_floats_under_the_other_label(load, segy_bytes, gather, true, stated, name, noise, scale, order, caplog):
    traces = scale * (gather + noise * np.random.default_rng(0).standard_normal(gather.shape, np.float32))
    raw = segy_bytes(traces, true, order, {3225: ("h", stated)})
    np.testing.assert_allclose(load(raw).data[:, 0], traces, rtol=1e-6)
    assert f"those of {name} floats" in caplog.text


def test_the_user_has_the_last_word_on_floats(load, segy_bytes, gather):
    raw = segy_bytes(gather, 5, binary={3225: ("h", 1)})
    # The bits of an IEEE 1.0 are an IBM 1/32.
    assert np.unique(load(raw, floats="ibm").data[:, 0][gather == 1]).tolist() == [1 / 32]


@pytest.mark.parametrize("order", "<>")
def test_su_samples_in_the_other_byte_order(load, segy_bytes, gather, order, caplog):
    np.testing.assert_array_equal(load(segy_bytes(gather.byteswap(), order=order, su=True), "a.su").data[:, 0], gather)
    assert "differ in byte order" in caplog.text


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("binary", "options", "tail"),
    [
        ({3221: ("H", 0), 3269: ("I", 128)}, {"header": {115: ("H", 0)}}, b""),
        ({3221: ("H", 7), 3269: ("I", 128)}, {}, b""),
        ({3217: ("h", 0), 3273: ("d", 4000)}, {"header": {117: ("h", 0)}}, b""),
        ({3507: ("I", 1)}, {"extra": ()}, b""),
        ({3502: ("B", 1), 3507: ("H", 1)}, {"extra": ()}, b""),
        ({3529: ("i", 2)}, {}, 2 * TRAILER),
        ({3529: ("i", -1), 3513: ("Q", 24)}, {}, TRAILER),
        ({3505: ("h", 2)}, {"texts": 2 * TRAILER}, b""),
        ({3505: ("h", -1)}, {"texts": TRAILER + END_TEXT.decode().encode("cp037")}, b""),
        ({3505: ("h", 1), 3521: ("Q", 10_000)}, {"texts": 2 * TRAILER}, b""),
        ({3505: ("h", 1), 3507: ("I", 1), 3529: ("i", 1)}, {"texts": TRAILER, "extra": ()}, TRAILER),
    ],
    ids=range(11),
)
def test_revision_2_is_read_without_a_word(load, segy_bytes, gather, binary, options, tail, order, caplog):
    survey = load(segy_bytes(gather, 5, order, REVISION_2 | binary, **options) + tail)
    np.testing.assert_array_equal(survey.data[:, 0], gather)
    assert (survey.dt, caplog.text) == (0.004, "")


@pytest.mark.parametrize("code", [1, 3, 5, 6])
def test_bytes_swapped_in_pairs(load, segy_bytes, gather, code):
    traces = np.rint(1000 * gather)
    survey = load(in_pairs(segy_bytes(traces, code, binary=REVISION_2)))
    np.testing.assert_array_equal(survey.data[:, 0], traces)
    assert survey.geometry.shot_ids.tolist() == list(range(1, 25))


def test_traces_too_long_for_two_bytes_at_a_fraction_of_a_microsecond(load, segy_bytes):
    traces = np.random.default_rng(0).standard_normal((3, 70_000), np.float32)
    binary = REVISION_2 | {3269: ("I", 70_000), 3217: ("h", 62), 3273: ("d", 62.5)}
    survey = load(segy_bytes(traces, binary=binary, header={117: ("h", 62)}))
    np.testing.assert_array_equal(survey.data[:, 0], traces)
    assert survey.dt == 62.5e-6


def test_the_first_extension_overrules_the_standard_header(load, segy_bytes, gather):
    def extra(trace):
        return {17: ("q", 2**33 + trace), 97: ("d", 12.5 * trace + 0.125), 137: ("I", 128), 141: ("i", 5000 * trace)}

    binary = REVISION_2 | {3507: ("I", 1), 3221: ("H", 0)}
    survey = load(segy_bytes(gather, binary=binary, header={115: ("H", 0)}, extra=extra))
    np.testing.assert_array_equal(survey.data[:, 0], gather)
    assert (survey.geometry.shot_ids[2], survey.geometry.source_xy[2, 0]) == (2**33 + 2, 25.125)
    assert survey.stamps[2, 5] == 10_000


def one_header(wrong, count):
    return lambda trace: {115: ("H", count)} if trace == wrong else {}


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("options", "tail", "note"),
    [
        *(({"binary": {3221: ("H", n)}}, b"", f"claims {n:,} samples") for n in (0, 34, 316, 1501, 65_535)),
        *(({"header": {115: ("H", n)}}, b"", f"trace headers {n:,}") for n in (34, 316, 1501)),
        ({"header": one_header(0, 64)}, b"", "64"),
        ({"header": one_header(7, 64)}, b"", "trace 8 claims 64"),
        ({"header": one_header(0, 64), "su": True}, b"", "trace 1 claims 64"),
        ({"header": one_header(0, 5000), "su": True}, b"", "trace 1 claims 5,000"),
        ({"header": one_header(23, 64), "su": True}, b"", "trace 24 claims 64"),
        ({"binary": {3505: ("h", 1)}}, b"", "start right after"),
        ({"binary": REVISION_2 | {3507: ("I", 3)}, "extra": ()}, b"", "fewer extra headers"),
        ({"binary": REVISION_2 | {3529: ("i", 1)}}, b"", "lacks the trailer"),
        ({"binary": REVISION_2 | {3529: ("i", -1)}}, TRAILER, "padding"),
        ({"binary": REVISION_2 | {3513: ("Q", 30)}}, b"", "claim 30"),
        ({"binary": REVISION_2 | {3297: ("I", 0x04030201)}}, b"", "byte-order mark"),
        *(({"su": su}, tail, "padding") for su in (0, 1) for tail in (b"\0", bytes(752), bytes(5000), b" " * 999)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_overruled_header_is_reported(load, segy_bytes, gather, options, tail, note, order, caplog):
    raw = segy_bytes(gather, order=order, **options) + tail
    np.testing.assert_array_equal(load(raw, "a.su" if options.get("su") else "a.sgy").data[:, 0], gather)
    assert note in caplog.text


@pytest.mark.parametrize("su", [False, True])
@pytest.mark.parametrize("lost", [1, 100, 512, 600, 700])
def test_a_cut_trace_is_not_taken_for_padding(load, segy_bytes, gather, lost, su):
    with pytest.raises(InputError, match="cut short"):
        load(segy_bytes(gather, su=su)[:-lost], "a.su" if su else "a.sgy")


def test_traces_of_two_lengths_are_named(load, segy_bytes, gather):
    with pytest.raises(InputError, match="trace 25 claims 100 samples and the first 128"):
        load(segy_bytes(gather) + segy_bytes(gather[:, :100], su=True))


@pytest.mark.parametrize("su", [False, True])
@pytest.mark.parametrize(
    ("odd", "samples", "stated"), [(5, 129, 128), (0, 129, 128), (9, 140, 140), (9, 127, 128), (23, 100, 100)]
)
def test_one_trace_of_another_length_is_cut_or_padded(load, segy_bytes, gather, odd, samples, stated, su, caplog):
    rows = [np.resize(trace, samples) if number == odd else trace for number, trace in enumerate(gather)]
    headers = [{9: ("i", 1 + number), 115: ("H", stated if number == odd else 128)} for number in range(24)]
    raw = b"".join(segy_bytes(row[None], header=own, su=True) for row, own in zip(rows, headers, strict=True))
    survey = load(raw, "a.su") if su else load(segy_bytes(gather)[:3600] + raw)
    expected = gather.copy()
    expected[odd, samples:] = 0
    np.testing.assert_array_equal(survey.data[:, 0], expected)
    assert f"trace {odd + 1} differs in length: it has {samples} samples" in caplog.text


def test_integers_are_weighted_and_the_output_is_not_weighted_again(tmp_path, load, segy_bytes, gather):
    powers = 9 + np.arange(24) % 4
    counts = np.rint(gather * 2.0 ** powers[:, None])
    raw = segy_bytes(counts, 3, header=lambda number: {169: ("h", powers[number])})
    np.testing.assert_array_equal(load(raw).data[:, 0], counts / 2.0 ** powers[:, None])
    np.testing.assert_array_equal(load(segy_bytes(gather, header={169: ("h", 10)})).data[:, 0], gather)
    (source := tmp_path / "in.sgy").write_bytes(raw)
    with (
        open_records(File(str(source), shot_header="order"), 0.3 * np.arange(24)) as records,
        writer(tmp_path / "out.sgy", records) as write,
    ):
        write(slice(0, 1), gather[:, None])
    with segyio.open(str(tmp_path / "out.sgy"), ignore_geometry=True) as file:
        assert not file.attributes(169)[:].any()


@pytest.mark.parametrize("fault", ["pairs", "label", "count", "padding", "extras"])
def test_the_output_has_no_fault_of_its_input(tmp_path, load, segy_bytes, gather, fault, caplog):
    raw = {
        "pairs": in_pairs(segy_bytes(gather, binary=REVISION_2)),
        "label": segy_bytes(gather, binary={3225: ("h", 1)}),
        "count": segy_bytes(gather, binary={3221: ("H", 99)}),
        "padding": segy_bytes(gather) + bytes(300),
        "extras": segy_bytes(gather, binary=REVISION_2 | {3507: ("I", 1), 3529: ("i", 1)}, extra=()) + TRAILER,
    }[fault]
    (source := tmp_path / "in.sgy").write_bytes(raw)
    (table := tmp_path / "t.csv").write_text("shot,time_s\n" + "".join(f"{1 + n},{0.3 * n}\n" for n in range(24)))
    with open_records(File(str(source)), table) as records, writer(tmp_path / "out.sgy", records) as write:
        write(slice(0, 1), gather[:, None])
    caplog.clear()
    written = (tmp_path / "out.sgy").read_bytes()
    np.testing.assert_array_equal(load(written).data[:, 0], gather)
    assert not caplog.text
    if fault == "extras":
        assert written == raw
    else:
        with segyio.open(str(tmp_path / "out.sgy"), ignore_geometry=True) as file:
            np.testing.assert_array_equal(file.trace.raw[:], gather)


@pytest.mark.parametrize(("drift", "step"), [(4e-4, 0), (0, 0.0012)])
def test_pieces_are_put_at_their_nanoseconds(tmp_path, segy_bytes, drift, step, caplog):
    times = 0.004 * (1 + drift) * np.arange(2000).reshape(8, 250) + step * (np.arange(8) >= 1)[:, None]

    def extra(piece):
        return {141: ("i", round(times[piece, 0] % 1 * 1e9))}

    def header(piece):
        return {157: ("h", 2024), 159: ("h", 61), 165: ("h", piece)}

    raw = segy_bytes(np.sin(150 * times), binary={3501: ("B", 2), 3507: ("I", 1)}, header=header, extra=extra)
    (tmp_path / "a.sgy").write_bytes(raw)
    fired = 1.2 + 0.3 * np.arange(20)
    with open_records(File(str(tmp_path / "a.sgy")), fired, 0.4, mend=False) as records:
        cut = records.block(slice(0, 1))[0].pseudo_deblended()[:, 0]
    np.testing.assert_allclose(cut, np.sin(150 * (fired[:, None] + 0.004 * np.arange(100))), atol=5e-3)
    assert ("400 parts in a million" in caplog.text) == bool(drift)
