"""A method's own time and memory."""

import ctypes
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
from numba.core import event

_SAMPLE_SECONDS = 0.01


class Stopwatch(event.Listener):
    """Adds up the time spent inside `running()`, less what numba spends compiling or loading kernels there."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._depth = 0
        self._since = 0.0
        self._lock = threading.Lock()

    @contextmanager
    def running(self) -> Iterator[None]:
        with event.install_listener("numba:compiler_lock", self):
            start = time.perf_counter()
            try:
                yield
            finally:
                self.seconds += time.perf_counter() - start

    def on_start(self, _: Any) -> None:
        with self._lock:
            self._depth += 1
            if self._depth == 1:
                self._since = time.perf_counter()

    def on_end(self, _: Any) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                self.seconds -= time.perf_counter() - self._since


class PeakMemory:
    """The most that the process's resident memory rises inside the `with` block, as `megabytes`.

    Linux lets a process reset its high-water mark, which is exact. Elsewhere a thread takes samples.

    Args:
        children: add the most that the processes started in the block hold at once, from samples.
    """

    def __init__(self, children: bool = False) -> None:
        self._children, self._children_peak = children, 0

    def __enter__(self) -> "PeakMemory":
        # Memory that earlier trials freed would otherwise be reused unseen.
        with suppress(OSError, AttributeError, TypeError):
            ctypes.CDLL(None).malloc_trim(0)
        self._process = psutil.Process()
        self._start = self._peak = self._process.memory_info().rss
        self._done = threading.Event()
        self._sampler, self._is_exact = None, True
        try:
            Path("/proc/self/clear_refs").write_text("5")
        except OSError:
            self._is_exact = False
        if self._children or not self._is_exact:
            self._sampler = threading.Thread(target=self._sample, daemon=True)
            self._sampler.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._sampler:
            self._sampler.join()
        if self._is_exact:
            self._peak = 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
        self.megabytes = (max(self._peak - self._start, 0) + self._children_peak) / 1e6

    def _sample(self) -> None:
        while not self._done.wait(_SAMPLE_SECONDS):
            if not self._is_exact:
                self._peak = max(self._peak, self._process.memory_info().rss)
            if self._children:
                with suppress(psutil.Error, OSError):  # One ended as it was looked at.
                    self._children_peak = max(self._children_peak, _held_by_children(self._process))


def _held_by_children(process: psutil.Process) -> int:
    """Bytes. A child that still runs its parent's program is left out, as it shares its parent's memory."""
    # psutil looks through every process of the machine, which Linux can tell us is in vain.
    lists = list(Path(f"/proc/{process.pid}/task").glob("*/children"))
    if lists and not any(file.read_text() for file in lists):
        return 0
    own = process.cmdline()
    return sum(child.memory_info().rss for child in process.children(recursive=True) if child.cmdline() != own)
