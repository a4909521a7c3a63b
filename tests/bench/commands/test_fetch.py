import hashlib
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS, TEST, TRAIN
from scenarios.data.named import REAL, public_files
from scenarios.wave.velocity_file import MARMOUSI2

pytestmark = pytest.mark.usefixtures("public_host")


def serve(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


@pytest.fixture
def two_gathers(public_host, monkeypatch):
    """The server has a stand-in for the files of mobil and dome, and no other."""
    for name in ("mobil", "dome"):
        file = replace(GATHERS[name].file, sha256=hashlib.sha256(name.encode()).hexdigest())
        monkeypatch.setitem(GATHERS, name, replace(GATHERS[name], file=file))
        serve(public_host(file), name.encode())


def test_after_a_fetch_every_gather_loads_with_no_server(bare_desk, public_host, shared_data, tmp_path):
    files = {MARMOUSI2, *(file for name in REAL for file in public_files(name))}
    for file in files:
        serve(public_host(file), (shared_data / file.name).read_bytes())
    reply = bare_desk.ok("fetch")
    count, megabytes = re.match(r"Downloading (\d+) files, ([\d.]+) MB", reply.err).groups()
    assert "40 of 40" in reply.out and int(count) == len(files)
    assert float(megabytes) == pytest.approx(sum(public_host(file).stat().st_size for file in files) / 1e6, abs=0.3)
    shutil.rmtree(tmp_path / "served")
    for name in GATHERS:
        assert RealGather(name).load().data.shape == RealGather(name).shape
    assert "1 of 1" in bare_desk.ok("fetch", "data=locci", "folder=trip").out
    assert len(list(Path("trip/lines/locci").iterdir())) == 48


def test_a_file_that_cannot_be_had_stops_no_other(bare_desk, two_gathers, tmp_path):
    reply = bare_desk("fetch", "data=mobil,viking,dome")
    assert reply.status == 1
    assert GATHERS["viking"].file.url in reply.err and "Not fetched: viking." in reply.out
    assert sorted(path.name for path in (tmp_path / "cache").iterdir()) == ["dome.bin", "mobil.npy"]


def test_a_folder_gets_copies_and_loses_no_file_of_its_own(bare_desk, two_gathers):
    serve(Path("trip/mobil.npy"), b"mine")
    reply = bare_desk("fetch", "data=mobil,dome", "folder=trip")
    assert reply.status == 1 and "mobil.npy fails its checksum" in reply.err
    assert {path.name: path.read_bytes() for path in Path("trip").iterdir()} == {
        "mobil.npy": b"mine",
        "dome.bin": b"dome",
    }


@pytest.mark.parametrize(
    ("word", "advice"), [("data=yilmaz_4", "yilmaz_04"), ("foldr=x", "folder"), ("folder=taken", "cannot write")]
)
def test_bad_keys_are_refused_before_any_download(bare_desk, two_gathers, tmp_path, word, advice):
    bare_desk.write("taken", "a file")
    reply = bare_desk("fetch", word)
    assert reply.status == 2 and advice in reply.err
    assert not (tmp_path / "cache").exists()


def test_the_list_gives_the_real_gathers_split_by_split(bare_desk):
    lines = [line.split() for line in bare_desk.ok("list").out.splitlines() if line.startswith("data=")]
    expected = [[f"data={name}", "Real,", f"{GATHERS[name].split}."] for name in TRAIN + TEST]
    assert [line[:3] for line in lines if line[0].removeprefix("data=") in GATHERS] == expected
