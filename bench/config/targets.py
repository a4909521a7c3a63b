"""Loading the class behind a data source, scenario or method: built in, installed, or in a user's file."""

import atexit
import dataclasses
import importlib
import inspect
import shutil
import sys
import tempfile
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import scenarios
from bench.config.fields import REQUIRED, parameters, unknown
from bench.config.sources import ROOT, code_digest, digest, imported_files
from scenarios.errors import InputError, require

# What a member of each group must do, and how many arguments the harness passes to it.
_DUTIES = {"data": ("load", 0), "scenario": ("fire", 2), "method": ("deblend", 1)}


@dataclasses.dataclass(frozen=True)
class Target:
    """A class or function, in a form that can be sent to a machine that lacks the user's files.

    Attributes:
        module: an import name, or the path of a Python file.
        name: within the module; empty for the only candidate there.
        code: a digest of the module and of what it imports from this project, its folder or its package.
        sources: for a user's file, it and the neighbours that it imports, by relative path.
    """

    group: str
    module: str
    name: str
    code: str
    sources: tuple[tuple[str, bytes], ...] = dataclasses.field(default=(), repr=False, compare=False)

    @classmethod
    def find(cls, group: str, reference: str) -> "Target":
        """`reference` is `package.module.Name`, `package.module:Name`, `file.py` or `file.py:Name`."""
        module, _, name = (reference, "", "") if reference.endswith(".py") else reference.rpartition(":")
        if module.endswith(".py"):
            file = Path(module).expanduser().resolve()
            require(file.is_file(), f"there is no file {module}; check the path given for {group}=")
            files = imported_files(file, file.parent)
            own = [path for path in files if path.is_relative_to(file.parent) and not _built_in(path)]
            sources = tuple((str(path.relative_to(file.parent)), path.read_bytes()) for path in {file, *own})
            return cls(group, str(file), name, code_digest(files), sources)
        if not module:
            module, _, name = reference.rpartition(".")
        file = Path(_import(module, lambda: importlib.import_module(module)).__file__ or "").resolve()
        folder = file.parents[module.count(".") + (file.name == "__init__.py")]
        return cls(group, module, name, code_digest(imported_files(file, folder, module.partition(".")[0])))

    @property
    def reference(self) -> str:
        return f"{self.module}:{self.name}" if self.name else self.module

    @property
    def built_in(self) -> bool:
        return self.module.startswith(("methods.", "scenarios."))

    @property
    def is_importable(self) -> bool:
        """Whether `module.name` is the very class that `load` gives."""
        return self.load() is getattr(sys.modules.get(self.module), self.name, None)

    def load(self) -> type:
        return _load(self)


def _built_in(file: Path) -> bool:
    return file.is_relative_to(ROOT / "methods") or file.is_relative_to(ROOT / "scenarios")


@cache
def _load(target: Target) -> type:
    module = _import(
        target.module, lambda: _run_file(target) if target.sources else importlib.import_module(target.module)
    )
    duty, _ = _DUTIES[target.group]
    if target.name and not hasattr(module, target.name):
        raise unknown(f"name in {target.module}:", target.name, [name for name in vars(module) if name[0] != "_"])
    found = getattr(module, target.name) if target.name else _only_candidate(module, duty, target)
    if not inspect.isclass(found):
        require(callable(found), f"{target.reference} is neither a class nor a function")
        return _as_class(found, target.group)
    require(hasattr(found, duty), f"{target.reference} has no {duty}(); a {target.group} class needs one")
    require(
        target.group != "scenario" or issubclass(found, scenarios.Scenario),
        f"{target.reference} must inherit from scenarios.Scenario, or be a plain function",
    )
    return found


def _import(name: str, load: Callable[[], ModuleType]) -> ModuleType:
    try:
        return load()
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot import {name}: {describe_error(error)}") from error


def describe_error(error: BaseException) -> str:
    """One line: what went wrong, and where."""
    if isinstance(error, InputError):
        return str(error)
    frames = [] if isinstance(error, SyntaxError) else traceback.extract_tb(error.__traceback__)
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:500]}{where}"


def _run_file(target: Target) -> ModuleType:
    """Run the very text that was hashed: from its own folder if it is there, and otherwise from a scratch copy."""
    file = Path(target.module)
    if not all(
        (file.parent / name).is_file() and (file.parent / name).read_bytes() == text for name, text in target.sources
    ):
        file = Path(tempfile.mkdtemp(prefix="deblend-bench-")) / file.name
        atexit.register(shutil.rmtree, file.parent, ignore_errors=True)
        for name, text in target.sources:
            (file.parent / name).parent.mkdir(parents=True, exist_ok=True)
            (file.parent / name).write_bytes(text)
    module = ModuleType(f"deblend_bench_outside_{digest(target.module, target.code)}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    # Last on the path, so that the user's own methods.py cannot hide this project's package.
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))
    exec(compile(dict(target.sources)[file.name], file, "exec", dont_inherit=True), vars(module))
    return module


def _only_candidate(module: ModuleType, duty: str, target: Target) -> Any:
    own = {
        name: value
        for name, value in vars(module).items()
        if getattr(value, "__module__", None) == module.__name__ and not name.startswith("_")
    }
    classes = [name for name, value in own.items() if inspect.isclass(value) and hasattr(value, duty)]
    functions = [name for name, value in own.items() if inspect.isfunction(value)]
    candidates = classes or ([duty] if duty in own else functions)
    require(candidates, f"{target.module} holds no {target.group}: define a function {duty}(), or a class that has one")
    require(
        len(candidates) == 1,
        f"{target.module} holds {', '.join(candidates)}; "
        f"choose one, as in {target.group}={target.module}:{candidates[0]}",
    )
    return own[candidates[0]]


def _as_class(function: Callable[..., Any], group: str) -> type:
    """A dataclass whose fields are the parameters of `function` after those that the harness passes."""
    duty, passed = _DUTIES[group]
    own = dict(list(parameters(function).items())[passed:])

    def call(self: Any, *arguments: Any) -> Any:
        return function(*arguments, **{name: getattr(self, name) for name in own})

    def field(default: Any) -> Any:
        return dataclasses.field() if default is REQUIRED else dataclasses.field(default_factory=lambda: default)

    return dataclasses.make_dataclass(
        "Function",
        [(name, annotation, field(default)) for name, (annotation, default) in own.items()],
        bases=(scenarios.Scenario,) if group == "scenario" else (),
        namespace={duty: call, "__doc__": function.__doc__, "search_space": getattr(function, "search_space", {})},
        frozen=True,
        kw_only=True,
    )
