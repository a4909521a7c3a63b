"""Numba's disk cache, made safe. Importing this module installs it.

Numba renews a cached kernel only when the kernel's own file changes, although the kernels and constants that it takes
from other files are compiled into it. It also stops with an error where neither the install nor the home folder can be
written to.
"""

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numba.core.caching import CacheImpl

_NUMBA_LOCATORS = list(CacheImpl._locator_classes)
_PACKAGES = ("bench", "methods", "scenarios")


class _Locator:
    """Tells Numba where a kernel is cached, and what that copy must have been made from."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._function, self._py_file = function, file
        usual = next(filter(None, (kind.from_function(function, file) for kind in _NUMBA_LOCATORS)), None)
        own = hashlib.sha256(os.fsencode(Path(file).resolve().parent)).hexdigest()[:20]
        self._folder = Path(usual.get_cache_path()) if usual else _temporary_folder() / own

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator | None":
        return cls(function, file) if Path(file).is_file() else None

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_disambiguator(self) -> str:
        return str(self._function.__code__.co_firstlineno)

    def get_source_stamp(self) -> str:
        hashed = hashlib.sha256(Path(self._py_file).read_bytes())
        _add_names(hashed, self._function.__globals__, {self._function.__module__})
        return hashed.hexdigest()


def _add_names(hashed: Any, names: Mapping[str, Any], seen: set[str]) -> None:
    """Add a module's constants, and the text and names of each module that it takes compiled code from."""
    for name, value in sorted(names.items()):
        if name.startswith("__"):
            continue
        if _is_constant(value):
            hashed.update(name.encode() + (value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()))
        elif (module := _supplier(value)) and module.__name__ not in seen:
            seen.add(module.__name__)
            hashed.update(Path(str(module.__file__)).read_bytes())
            _add_names(hashed, vars(module), seen)


def _is_constant(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_constant, value))
    return isinstance(value, int | float | complex | str | np.number | np.ndarray)


def _supplier(value: Any) -> ModuleType | None:
    """The module, of this project or a user's, whose code or constants a kernel may take in through `value`."""
    module = value if isinstance(value, ModuleType) else sys.modules.get(_origin(value))
    file = getattr(module, "__file__", None)
    if module is None or file is None or not Path(file).is_file():
        return None
    package = module.__name__.partition(".")[0]
    if package in sys.stdlib_module_names or ("-packages" in file and package not in _PACKAGES):
        return None
    return module if module is value or any(map(_is_numba, vars(module).values())) else None


def _origin(value: Any) -> str:
    return str(getattr(value, "__module__", "")) if callable(value) else ""


def _is_numba(value: Any) -> bool:
    name = value.__name__ if isinstance(value, ModuleType) else f"{type(value).__module__} {_origin(value)}"
    return "numba" in name


@cache
def _temporary_folder() -> Path:
    """One that lasts between commands, if it is this user's alone: Numba runs what it finds there."""
    with suppress(OSError, AttributeError):
        folder = Path(tempfile.gettempdir(), f"deblend-bench-kernels-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.lstat().st_uid == os.getuid() and not folder.lstat().st_mode & 0o077:
            return folder
    folder = Path(tempfile.mkdtemp(prefix="deblend-bench-kernels-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


CacheImpl._locator_classes.insert(0, _Locator)
