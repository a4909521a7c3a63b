"""Downloads from a server on the loopback address that fails as it is told to."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pooch
import pytest

from scenarios.data import public_file
from scenarios.errors import Unavailable

CONTENT = b"samples" * 100
FILE = public_file.PublicFile("a.bin", "owner/name", "a.bin", "0", hashlib.sha256(CONTENT).hexdigest())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        answer = self.server.answers.pop(0)
        if answer != "hang up":
            self.send_response(200 if answer == "half" else answer)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.send_header("Retry-After", {429: "5", 502: "3600"}.get(answer, ""))
            self.end_headers()
            self.wfile.write(CONTENT[:350] if answer == "half" else CONTENT)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """It gives its `answers` in turn. The seconds that the client would have slept are in its `waits`."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.waits = []
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setattr(public_file, "HOST", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setattr(public_file, "time", SimpleNamespace(sleep=server.waits.append))
        monkeypatch.setattr(pooch, "os_cache", lambda _: tmp_path)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("DEBLEND_BENCH_DATA", raising=False)
        yield server
        server.shutdown()


@pytest.mark.parametrize(("faults", "waits"), [([503, "half", "hang up"], [1, 3, 9]), ([429, 502], [5, 9])])
def test_a_passing_fault_is_waited_out(server, faults, waits):
    server.answers = [*faults, 200]
    assert FILE.fetch().read_bytes() == CONTENT
    assert server.waits == waits


@pytest.mark.parametrize(
    ("answers", "cause"), [([503] * 4, "503 Service Unavailable, after 4 tries"), ([404], r"404 Not Found\)")]
)
def test_a_lasting_fault_is_given_with_its_status(server, tmp_path, answers, cause):
    server.answers = list(answers)
    with pytest.raises(Unavailable, match=cause):
        FILE.fetch()
    assert not server.answers and not list(tmp_path.iterdir())


def test_a_server_that_cannot_be_reached_is_not_waited_for(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(Unavailable, match="cannot be reached"):
        FILE.fetch()
    assert not server.waits
