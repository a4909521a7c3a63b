"""Starting worker processes. This imports little, so that a worker can load its libraries while its parent does."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

_BLAS_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_ready: list["subprocess.Popen[bytes]"] = []


@contextmanager
def head_start() -> Iterator[None]:
    """Start the first worker now. If the block has no use for it, it is stopped."""
    _ready.append(_spawn(early=True))
    try:
        yield
    finally:
        while _ready:
            with _ready.pop() as process:
                process.kill()


def start() -> "subprocess.Popen[bytes]":
    try:
        return _ready.pop()
    except IndexError:
        return _spawn(early=False)


def exit_with(parent: int) -> None:
    """End this process soon after its parent, however that dies."""

    def watch() -> None:
        with suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _spawn(early: bool) -> "subprocess.Popen[bytes]":
    # -P keeps the working folder off sys.path. Its own process group leaves Ctrl-C to the parent.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from bench.workers.worker import serve; serve({os.getpid()}, {early})"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | dict.fromkeys(_BLAS_THREADS, "1"),
        process_group=0 if os.name == "posix" else None,
    )
