import json

import numpy as np
import pytest

from scenarios import Geometry, InputError
from scenarios.data.gathers import GATHERS
from scenarios.data.lines import LINES, RealLine, without_offset_decay


def test_the_lines_are_pinned_as_published_and_are_not_among_the_gathers(shared_data):
    published = json.loads((shared_data / "lines" / "lines.json").read_text())
    for line in LINES.values():
        survey, files = published[line.source.name], line.source.files()
        assert (line.split, len(files)) == (survey["split"], 48)
        for file in files:
            assert (file.repository, file.commit) == (survey["repository"], survey["commit"])
            assert file.sha256 == survey["sha256"][file.path]
    assert not LINES.keys() & GATHERS.keys()


def test_a_line_is_loudest_where_the_shot_is(shared_data, monkeypatch):
    pytest.importorskip("obspy")
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    line = RealLine("loma", offset_gain=False)
    survey = line.load()
    assert survey.data.shape == line.shape == (48, 60, 250)
    loudest = survey.geometry.receiver_xy[np.square(survey.data).sum(axis=2).argmax(axis=1)]
    assert np.abs(loudest - survey.geometry.source_xy).max() <= 1.5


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
