"""Starting worker processes. This imports little, so that workers can load their libraries while their parent does.

A fresh Python takes seconds to load them. So on Linux, where that is safe, one process does it once, and each worker
is forked from this template. It has run no user's code and holds no thread, so a worker still starts clean.
"""

import gc
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeAlias

import psutil

from bench.identity.code import PACKAGES, ROOT, last_change
from bench.loading.user_files import SWAPPED

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
FORKS = sys.platform == "linux"
# Variables that Python and the libraries read as they load.
_READ_AT_START = (
    "PYTHON",
    "LD_",
    "NUMBA_",
    "NPY_",
    "OPENBLAS_",
    "OMP_",
    "MKL_",
    "MPL",
    "XDG_",
    "HOME",
    "TMP",
    "LC_",
    "LANG",
)
# Imports make a million objects and no garbage, so the collector waits. -P keeps the working folder off sys.path.
_PYTHON = (sys.executable, "-P", "-c", "import gc; gc.disable(); from bench.workers.serving import main; main()")
Process: TypeAlias = "subprocess.Popen[bytes] | Forked"


class _Template:
    """The parent's end of the template. It ends when nothing refers to it, or with the parent."""

    def __init__(self) -> None:
        self._socket, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._lock = threading.Lock()
        with theirs:
            self._process = _python("forks", stdin=theirs, stdout=subprocess.DEVNULL)

    def ask(self, *request: Any, files: tuple[int, ...] = ()) -> Any:
        with self._lock:
            socket.send_fds(self._socket, [pickle.dumps(request)], files)
            return pickle.loads(self._socket.recv(4096))

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def __del__(self) -> None:
        self._socket.close()
        with self._process:
            self._process.kill()


class Forked:
    """A worker that was forked from the template, with as much of Popen as is used."""

    def __init__(self, template: _Template) -> None:
        (requests, stdin), (stdout, replies) = os.pipe(), os.pipe()
        self.stdin: IO[bytes] = os.fdopen(stdin, "wb")
        self.stdout: IO[bytes] = os.fdopen(stdout, "rb")
        self._template = template
        self.returncode: int | None = None
        with SWAPPED:
            folder = Path.cwd()
        try:
            self.pid: int = template.ask("fork", folder, _environment(), files=(requests, replies, 2))
        finally:
            os.close(requests)
            os.close(replies)

    def poll(self, flags: int = 1) -> int | None:
        """`flags` are those of `os.waitpid`, where 1 does not wait."""
        if self.returncode is None:
            try:
                self.returncode = self._template.ask("wait", self.pid, flags)
            except (OSError, EOFError):
                self.returncode = -signal.SIGKILL  # Someone has killed the template.
        return self.returncode

    def wait(self) -> None:
        self.poll(0)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, signal.SIGKILL)


_templates: dict[Any, _Template] = {}
_spare: list["subprocess.Popen[bytes]"] = []
_choosing = threading.Lock()


@contextmanager
def head_start() -> Iterator[None]:
    """Let the workers load their libraries now. The block is mostly imports, so garbage is seldom looked for."""
    if FORKS:
        _template()
    else:
        _spare.append(start_afresh())
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
        while _spare:
            with _spare.pop() as process:
                process.kill()


def start() -> Process:
    if FORKS:
        with suppress(OSError, EOFError):
            return Forked(_template())
    with _choosing:
        return _spare.pop() if _spare else start_afresh()


def start_afresh() -> "subprocess.Popen[bytes]":
    return _python("jobs", stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def exit_with(parent: int) -> None:
    """End this process soon after its parent, however that dies."""

    def watch() -> None:
        with suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        # A worker leads a group, which holds the programs that it started.
        if os.name == "posix" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _template() -> _Template:
    """One that has loaded just what a fresh process would load now."""
    settings = sorted((name, value) for name, value in _environment().items() if name.startswith(_READ_AT_START))
    # Installing anything changes the time of its folder.
    sites = [Path(site).stat().st_mtime_ns for site in sys.path if site.endswith("-packages") and Path(site).is_dir()]
    made_from = os.getpid(), tuple(settings), last_change(*(ROOT / package for package in PACKAGES)), *sites
    with _choosing:
        if made_from not in _templates or not _templates[made_from].is_alive:
            _templates.clear()
            _templates[made_from] = _Template()
        return _templates[made_from]


def _environment() -> dict[str, str]:
    return os.environ | dict.fromkeys(THREAD_VARIABLES, "1")


def _python(role: str, **pipes: Any) -> "subprocess.Popen[bytes]":
    # Its own process group leaves Ctrl-C to the parent.
    group = 0 if os.name == "posix" else None
    with SWAPPED:
        return subprocess.Popen([*_PYTHON, role, str(os.getpid())], env=_environment(), process_group=group, **pipes)


def send(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe, protocol=pickle.HIGHEST_PROTOCOL)
    pipe.flush()
