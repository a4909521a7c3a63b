"""Functions, models and data that have no file, as in a notebook: their digest, and their way to a worker."""

import copyreg
import dis
import hashlib
import os
import pickle
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from bench.identity.code import PACKAGES
from scenarios.errors import InputError

# Entries of a class or a module that say nothing of what it does, or that Python adds as it runs.
_BOOKKEEPING = {
    *("__dict__", "__weakref__", "__module__", "__doc__", "__slotnames__", "__firstlineno__", "_abc_impl"),
    *("__dataclass_fields__", "__dataclass_params__", "__annotations__", "__warningregistry__"),
    *("__builtins__", "__spec__", "__loader__", "__cached__", "__file__", "__path__", "__name__", "__package__"),
}


class HeldObject:
    """An object as it was when it was handed over. Sent to another process, it is unpacked there on first use.

    Attributes:
        version: a digest of it, and of every function and value that it uses. It is the same in another process.
        files: the existing files that text within it names, which a C library may open unseen.
    """

    def __init__(self, value: Any, travels: bool = True) -> None:
        walk = _Walk()
        walk.add(value)
        self.value, self.version = value, walk.hashed.hexdigest()[:20]
        self.files = sorted(filter(os.path.isfile, walk.texts))
        self._packed, self._path = _pack(value, walk.modules) if travels else b"", list(map(os.path.abspath, sys.path))

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "value"}

    @cached_property
    def value(self) -> Any:
        # For what it imports as it runs.
        sys.path += [folder for folder in self._path if folder not in sys.path]
        return pickle.loads(self._packed)


def _pack(value: Any, modules: set[ModuleType]) -> bytes:
    """The user's own modules go along as they are in memory or, if they cannot, are imported again by the worker."""
    import cloudpickle

    own = [module for module in modules if module.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    try:
        for module in own:
            cloudpickle.register_pickle_by_value(module)
        with suppress(Exception):
            return bytes(cloudpickle.dumps(value))
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:
        raise InputError(
            f"{getattr(value, '__name__', type(value).__name__)} cannot be sent to a worker process ({error}); "
            "let it open its files and connections itself, when it is called"
        ) from None


class _Walk:
    """Hashes an object and all that it reaches. A pickle would hold its cell's number, and sets in any order."""

    def __init__(self) -> None:
        self.hashed = hashlib.sha256()
        self.texts: set[str] = set()
        self.modules: set[ModuleType] = set()
        # Each is kept alive, or its id could pass to another.
        self._met: dict[int, tuple[int, Any]] = {}

    def add(self, value: Any) -> None:
        if value is None or value is ... or type(value) in (bool, int, float, complex, str, bytes):
            self._write(repr(value))
            if isinstance(value, str) and len(value) < 4096:
                self.texts.add(value)
        elif type(value) in (tuple, list) and not (type(value) is list and self._is_met(value)):
            self._write(f"{type(value).__name__} of {len(value)}")
            for item in value:
                self.add(item)
        elif not self._is_met(value):
            self._write(type(value).__qualname__)
            self.add(self._parts(value))

    def _is_met(self, value: Any) -> bool:
        if id(value) in self._met:
            self._write(f"again {self._met[id(value)][0]}")
            return True
        self._met[id(value)] = len(self._met), value
        return False

    def _write(self, text: str) -> None:
        self.hashed.update(text.encode(errors="backslashreplace") + b"\0")

    def _parts(self, value: Any) -> Any:
        """Plainer values that say all there is to say of this one."""
        if type(value) is dict:
            return tuple(value.items())
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, np.ndarray) and value.dtype != object:
            return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
        if isinstance(value, ModuleType):
            return value.__name__, self._is_own(value.__name__) and _entries(vars(value))
        if isinstance(value, CodeType):
            names = value.co_names, value.co_varnames, value.co_freevars, value.co_argcount, value.co_kwonlyargcount
            # Constants go by their value, since a docstring takes a place among them.
            steps = [
                (step.opname, value.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.arg)
                for step in dis.get_instructions(value)
            ]
            return steps, value.co_exceptiontable, names
        if isinstance(value, FunctionType | type):
            if "<" not in value.__qualname__ and not self._is_own(value.__module__):
                return value.__module__, value.__qualname__
            return (value.__bases__, _entries(vars(value))) if isinstance(value, type) else self._function_parts(value)
        return _object_parts(value)

    def _function_parts(self, function: FunctionType) -> Any:
        used = {}
        if self._is_own(function.__module__):
            names = sorted(_names_in(function.__code__) & function.__globals__.keys() - {"__builtins__"})
            used = {name: function.__globals__[name] for name in names}
        enclosed = []
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # An empty cell.
                enclosed.append(cell.cell_contents)
        return function.__code__, function.__defaults__, function.__kwdefaults__, enclosed, used, dict(vars(function))

    def _is_own(self, name: str | None) -> bool:
        """Whether a module is the user's, and not a library or this project."""
        module, package = sys.modules.get(name or ""), (name or "").partition(".")[0]
        if module is None or name == "__main__":
            return package not in sys.stdlib_module_names or name == "__main__"
        file = vars(module).get("__file__") or ""
        if package in (*sys.stdlib_module_names, *PACKAGES, "reports") or "-packages" in file or file[-3:] != ".py":
            return False
        self.modules.add(module)
        return True


def _entries(namespace: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return sorted((item for item in namespace.items() if item[0] not in _BOOKKEEPING), key=lambda item: item[0])


def _names_in(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names_in(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def _object_parts(value: Any) -> Any:
    kind = type(value)
    if isinstance(value, MethodType):
        return value.__func__, value.__self__
    if isinstance(value, property):
        return value.fget
    if isinstance(value, cached_property):
        return value.func
    if isinstance(value, partial):
        return value.func, value.args, value.keywords
    if hasattr(kind, "detach") and hasattr(kind, "numpy"):  # A tensor, whose pickle holds its address.
        return str(value.dtype), value.detach().cpu().double().numpy() if value.is_floating_point() else value.tolist()
    if callable(value) or isinstance(value, classmethod):
        # What Numba, a cache or a static method wraps.
        wrapped = getattr(value, "__dict__", {}).get("__wrapped__") or getattr(value, "__func__", None)
        if wrapped and kind.__module__.partition(".")[0] in ("numba", "functools", "builtins"):
            return wrapped
    try:
        reduce = copyreg.dispatch_table.get(kind)
        parts = reduce(value) if reduce else value.__reduce_ex__(4)
    except Exception:
        return repr(value)  # At worst it holds an address, and the trials run again.
    return parts if isinstance(parts, str) else (*parts[:3], *(list(items or ()) for items in parts[3:5]))
