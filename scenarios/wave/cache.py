"""Arrays that are costly to make, kept on disk."""

import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from filelock import BaseFileLock, Timeout
from rich.console import Console

from scenarios.errors import InputError
from scenarios.paths import file_lock
from scenarios.survey import Array


def cache_folder() -> Path:
    import pooch

    return Path(os.environ.get("DEBLEND_BENCH_CACHE") or pooch.os_cache("deblend-bench")).expanduser()


def cached(name: str, make: Callable[[], Array]) -> Array:
    """The array kept under `name`, made first if it is absent or damaged.

    Of several processes that ask at once, one makes it and the others wait. A file gets its name only when it is
    whole, and the system frees the lock of a process that dies.
    """
    path = cache_folder() / "wave" / f"{name}.npy"
    if (array := _read(path)) is not None:
        return array
    lock = _acquire(path.with_suffix(".lock"))
    try:
        if (array := _read(path)) is None:
            _write(array := make(), path)
        return array
    finally:
        lock.release()


def _acquire(path: Path) -> BaseFileLock:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = file_lock(path)
        try:
            lock.acquire(timeout=1)
        except Timeout:
            _say("Waiting for another process that is modelling the same data")
            lock.acquire()
    except OSError as error:
        raise InputError(_cannot_write(path, error)) from None
    return lock


def _read(path: Path) -> Array | None:
    try:
        return np.load(path, allow_pickle=False)
    except (OSError, ValueError, EOFError):
        return None


def _write(array: Array, path: Path) -> None:
    """A full disk does not cost this run the array."""
    draft = path.with_suffix(".part")
    try:
        with draft.open("wb") as file:
            np.save(file, array)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        _say(_cannot_write(path, error))
    finally:
        draft.unlink(missing_ok=True)


def _cannot_write(path: Path, error: OSError) -> str:
    cause = error.strerror or error
    return f"cannot write to the cache {path.parent}: {cause}; set DEBLEND_BENCH_CACHE to another folder"


def _say(message: str) -> None:
    Console(stderr=True).print(message, markup=False, highlight=False, soft_wrap=True)
