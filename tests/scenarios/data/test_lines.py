import json

import numpy as np
import pytest

from scenarios import Geometry, InputError
from scenarios.data.gathers import GATHERS
from scenarios.data.levelled import levelled
from scenarios.data.line_table import LINES
from scenarios.data.lines import RealLine, without_offset_decay
from scenarios.data.shipped import PRECISION_DB, pack, unpack
from scenarios.data.vsp import Vsp


def test_the_lines_are_pinned_as_published_and_are_not_among_the_gathers(shared_data):
    published = json.loads((shared_data / "lines" / "lines.json").read_text())
    for line in LINES.values():
        survey, files = published[line.source.name], line.source.files()
        assert line.split == survey["split"] and files
        for file in files:
            assert (file.repository, file.commit) == (survey["repository"], survey["commit"])
            assert file.sha256 == survey["sha256"][file.path]
    assert not LINES.keys() & GATHERS.keys()


@pytest.mark.parametrize(("name", "metres"), [("loma", 1.5), ("locci", 1.5), ("geostack", 3)])
def test_a_line_is_loudest_where_the_shot_is(shared_data, monkeypatch, name, metres):
    pytest.importorskip("obspy")
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    line = RealLine(name, offset_gain=False)
    survey = line.load()
    assert survey.data.shape == line.shape
    loudest = survey.geometry.receiver_xy[np.square(survey.data).sum(axis=2).argmax(axis=1)]
    assert np.abs(loudest - survey.geometry.source_xy).max() <= metres


def test_the_offset_gain_takes_out_the_decay_and_keeps_a_weak_shot_weak():
    x = np.arange(40.0)
    strength = np.where(x == 20, 0.5, 1)[:, None, None]
    data = strength * (np.abs(x[:, None] - x)[..., None] + 1) ** -1.5 * np.ones(4)
    gained = without_offset_decay(data, Geometry.line(x, x))
    np.testing.assert_allclose(gained, strength * np.ones(data.shape), rtol=0.05)


def test_an_unknown_line_and_a_failed_fetch_say_what_to_do(public_host, tmp_path):
    with pytest.raises(InputError, match="soda, soda_cross, loma"):
        RealLine("sodda")
    with pytest.raises(InputError, match=str(tmp_path / "lines" / "soda")):
        RealLine().load()


def test_levelling_keeps_the_coherent_part_and_takes_out_the_decay():
    rng = np.random.default_rng(0)
    data = rng.standard_normal((30, 1, 600))
    data[..., 200:] = rng.standard_normal(400)
    level = levelled(data * np.exp(-np.arange(600) / 150) * rng.uniform(1, 100, (30, 1, 1)))[:, 0]
    assert level.shape == (30, 400) and np.corrcoef(level[0], level[-1])[0, 1] > 0.97
    np.testing.assert_allclose(level.std(axis=1), 1, atol=0.05)
    assert 0.5 < level[:, :100].var() / level[:, -100:].var() < 2, "it was 55"


def test_a_packed_survey_keeps_its_geometry_and_its_stated_precision(tmp_path, quality):
    survey = Vsp(6, 8, samples=64, dt=0.008, depth=300).load()
    pack(survey, tmp_path / "earth.npz")
    back = unpack(tmp_path / "earth.npz")
    assert quality(survey.data, back.data) > PRECISION_DB - 0.5
    assert (back.dt, back.geometry.grid) == (0.008, (6, 8))
    np.testing.assert_array_equal(back.geometry.source_xy, survey.geometry.source_xy)
