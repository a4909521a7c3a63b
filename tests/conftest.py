import gc
import os
import signal
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import numpy as np
import pooch
import pytest
import segyio
from hydra.core.config_store import ConfigStore
from threadpoolctl import threadpool_limits

from reports.figures import style
from scenarios import Survey, record
from scenarios.data import public_file
from scenarios.data.file import File
from scenarios.schedules.from_file import FromFile

# The tests already run on every core, so a second worker or a waiting BLAS thread would only slow the others.
# A test of parallel work sets `jobs`.
ONE_CORE = ("LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


@pytest.fixture(scope="session", autouse=True)
def one_core():
    os.environ.update(dict.fromkeys(ONE_CORE, "1"))
    with threadpool_limits(1):
        yield


def pytest_configure():
    """The libraries hold millions of objects, and searching them all for garbage is slow."""
    gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(autouse=True)
def _small_config_store():
    """Hydra copies its whole store at each call, so no test leaves its choices there."""
    yield
    for group in ("data", "scenario", "method", "study", "fields"):
        ConfigStore.instance().repo.pop(group, None)


@pytest.fixture(autouse=True)
def _undrawn(request, monkeypatch):
    """Drawing takes most of a small run's time, so only the tests that ask for `drawn` do it."""
    if "drawn" not in request.fixturenames:
        monkeypatch.setattr("bench.publishing.drawing.draw_all", lambda drawings, *_: [[b"", b""]] * len(drawings))


@pytest.fixture
def drawn(monkeypatch):
    """Reports get their real figures, with the kind of font that is quickest to embed."""
    monkeypatch.setitem(style._SETTINGS, "pdf.fonttype", 3)


@pytest.fixture(scope="session", autouse=True)
def interruptible():
    """A shell starts background jobs with Ctrl-C ignored, and the commands under test would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real test data (../shared/data) are not here")
    return folder


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def public_host(tmp_path, monkeypatch):
    """An empty loopback server in place of the real host, and an empty cache. Gives the path that serves a file."""
    root = tmp_path / "served"
    with HTTPServer(("127.0.0.1", 0), partial(_QuietHandler, directory=root)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setattr(public_file, "HOST", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setattr(public_file, "WAITS", (0, 0, 0))
        monkeypatch.setattr(pooch, "os_cache", lambda _: tmp_path / "cache")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("DEBLEND_BENCH_DATA", str(tmp_path))
        yield lambda file: root / file.repository / file.commit / file.path
        server.shutdown()


@pytest.fixture(scope="session")
def quality():
    """q_db from its definition, apart from the harness's own code."""

    def q_db(clean, estimate):
        clean = np.asarray(clean, np.float64)
        return 10 * np.log10(np.sum(clean**2) / np.sum((clean - estimate) ** 2))

    return q_db


@pytest.fixture(scope="session")
def final():
    """A method's last estimate of a recording."""

    def last_estimate(method, recording):
        *_, last = method.deblend(recording)
        return last.array()

    return last_estimate


@pytest.fixture(scope="session")
def shoot():
    """The truth and the recording of a data source, or a Survey, under a scenario."""

    def truth_and_recording(data, scenario, seed=0):
        survey = data if isinstance(data, Survey) else data.load()
        return record(survey, scenario.schedule(survey, seed))

    return truth_and_recording


@pytest.fixture(scope="session")
def mobil_quality(shared_data, shoot, final, quality):
    """A method's mean q_db on the real gather, over the five firing tables of one kind."""
    survey = File(str(shared_data / "mobil.npy"), dt=0.004).load()

    def mean_q_db(method, kind):
        shots = (shoot(survey, FromFile(path=str(shared_data / "firing" / f"{kind}_{n}.csv"))) for n in range(5))
        return np.mean([quality(truth.data, final(method, recording)) for truth, recording in shots])

    return mean_q_db


@pytest.fixture(scope="session")
def save_traces():
    """Write traces through segyio, as SU if the name ends so. Header fields go by their SU names."""

    def save(path, traces, *, code=5, endian="big", interval=4000, order=None, **fields):
        spec = segyio.spec()
        spec.format, spec.endian, spec.tracecount, spec.samples = code, endian, len(traces), range(traces.shape[1])
        fields = {"ns": traces.shape[1], "dt": interval} | fields
        columns = {getattr(segyio.su, name): np.broadcast_to(value, len(traces)) for name, value in fields.items()}
        with segyio.create(str(path), spec) as file:
            file.bin.update(hdt=interval)
            for place, trace in enumerate(range(len(traces)) if order is None else order):
                file.header[place] = {byte: int(values[trace]) for byte, values in columns.items()}
                file.trace[place] = traces[trace].astype(file.dtype)
        if path.suffix.lower() == ".su":
            path.write_bytes(path.read_bytes()[3600:])
        return path

    return save
