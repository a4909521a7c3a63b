"""Starting worker processes. This imports little, so that a worker can load its libraries while its parent does."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# Imports make a million objects and no garbage, so the collector waits until `serve`.
_WORKER = "import gc; gc.disable(); from bench.workers.worker import serve; serve({parent}, {early})"
_ready: list["subprocess.Popen[bytes]"] = []


@contextmanager
def head_start() -> Iterator[None]:
    """Start the first worker now. If the block has no use for it, it is stopped.

    Garbage is seldom looked for meanwhile, since the block is mostly imports.
    """
    _ready.append(_spawn(early=True))
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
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
        # A worker leads a group, which holds the programs that it started.
        if os.name == "posix" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _spawn(early: bool) -> "subprocess.Popen[bytes]":
    # -P keeps the working folder off sys.path. Its own process group leaves Ctrl-C to the parent.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _WORKER.format(parent=os.getpid(), early=early)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | dict.fromkeys(THREAD_VARIABLES, "1"),
        process_group=0 if os.name == "posix" else None,
    )
