"""Python's audit events about files and programs, passed to whoever is listening."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, Protocol

# For each event that starts a program, the place of its command among the event's arguments.
COMMANDS = {"subprocess.Popen": 1, "os.exec": 1, "os.posix_spawn": 1, "os.system": 0}
_EVENTS = {"open", "os.listdir", "os.scandir", "os.mkdir", "os.rename", "ctypes.dlopen", "sqlite3.connect", *COMMANDS}
# What these modules open is their own affair, but for the source of a module that is being imported.
_MACHINERY = ("importlib", "_frozen_importlib", "numba.core", "scenarios.kernel_cache", "linecache")


class Listener(Protocol):
    def hear(self, event: str, arguments: tuple[Any, ...]) -> None: ...

    def watches(self, path: str) -> bool: ...


_active: list[Listener] = []
_looking = threading.local()


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """To the events of every thread. A hook cannot be removed, so it stays, and does nothing outside such a block."""
    _install_hook()
    _active.append(listener)
    try:
        yield
    finally:
        _active.remove(listener)


@contextmanager
def unobserved() -> Iterator[None]:
    """Our own look at the files is no read of the watched code's."""
    before, _looking.now = getattr(_looking, "now", False), True
    try:
        yield
    finally:
        _looking.now = before


@cache
def _install_hook() -> None:
    sys.addaudithook(_hook)


def _hook(event: str, arguments: tuple[Any, ...]) -> None:
    if not _active or event not in _EVENTS or getattr(_looking, "now", False):
        return
    listener, caller = _active[-1], sys._getframe(1).f_globals.get("__name__", "")
    with unobserved():
        if caller.startswith(_MACHINERY):
            path = str(arguments[0]) if event == "open" else ""
            if path.endswith(".pyc") and "importlib" in caller and listener.watches(os.path.abspath(path)):
                # Python trusts its cache if the source has the same size and second. Refused, it reads the source.
                raise OSError("a user's module is read from its source")
            if not (path.endswith(".py") and "importlib" in caller):
                return
        with suppress(OSError, ValueError, TypeError):
            listener.hear(event, arguments)
