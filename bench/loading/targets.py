"""Loading the class behind a data source, scenario or method: built in, installed, or in a user's file."""

import dataclasses
import importlib
import inspect
import sys
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from bench.identity.code import ROOT, fingerprint, imported_files, in_project
from bench.identity.libraries import is_installed
from bench.keys import unknown
from bench.loading.adapters import DUTIES, as_class, does_duty
from bench.loading.user_files import Running, UserFile
from scenarios.errors import InputError, require

if TYPE_CHECKING:
    from bench.loading.objects import HeldObject

# The group of a function that a method takes as one of its keys, such as a denoiser.
FUNCTION = "function"


@dataclasses.dataclass(frozen=True)
class Target:
    """A class or function, in a form that can be sent to a machine that lacks the user's files.

    Attributes:
        module: an import name, or the path of a Python file.
        name: within the module; empty for the only candidate there.
        version: the fingerprint of the module's own code. All else that it reads is recorded as it runs.
        user_file: if `module` is one.
        held: an object of this process, in place of all the above. `module` is then what it is called.
    """

    group: str
    module: str
    name: str
    version: str
    user_file: UserFile | None = None
    held: "HeldObject | None" = dataclasses.field(default=None, repr=False, compare=False)

    @classmethod
    def find(cls, group: str, reference: str) -> "Target":
        """`reference` is `package.module.Name`, `package.module:Name`, `file.py` or `file.py:Name`."""
        module, _, name = (reference, "", "") if reference.endswith(".py") else reference.rpartition(":")
        if module.endswith(".py"):
            file = Path(module).expanduser().resolve()
            require(file.is_file(), f"there is no file {module}; check the path given for {group}=")
            return cls(group, str(file), name, fingerprint(file), UserFile.at(file))
        if not module:
            module, _, name = reference.rpartition(".")
        return cls(group, module, name, fingerprint(_module_file(module)))

    @classmethod
    def holding(cls, group: str, called: str, value: Any) -> "Target":
        """For a function, an instance or a Survey that has no file. Only methods leave this process."""
        from bench.loading.objects import HeldObject

        held = HeldObject(value, travels=group in ("method", FUNCTION))
        return cls(group, called, "", held.version, held=held)

    def __str__(self) -> str:
        return self.reference

    @property
    def reference(self) -> str:
        return f"{self.module}:{self.name}" if self.name else self.module

    @property
    def built_in(self) -> bool:
        return not (self.user_file or self.held) and self.module.startswith(("methods.", "scenarios."))

    @property
    def is_importable(self) -> bool:
        """Whether `module.name` is the very class that `load` gives."""
        return not self.user_file and self.load() is getattr(sys.modules.get(self.module), self.name, None)

    @property
    def package(self) -> str:
        """The top-level package that it is imported from; empty for a file."""
        return "" if self.user_file or self.held else self.module.partition(".")[0]

    @property
    def folder(self) -> Path | None:
        """Where a user's file or package lies on this machine."""
        if self.user_file:
            return (_running[self].file if self in _running else Path(self.module)).parent
        if self.built_in or self.held:
            return None
        file = _module_file(self.module)
        return file.parents[self.module.count(".") + (file.name == "__init__.py")]

    @property
    def files(self) -> list[Path]:
        """Its module's file and, for a user's code, those that it imports from its own folder or package."""
        if self.user_file:
            root = _running.get(self, self.user_file).root
            return [root / path for path, _ in self.user_file.sources]
        if self.held:
            return []
        file = _module_file(self.module)
        return [file] if self.built_in else sorted(imported_files(file, _is_outside, self.folder or ROOT, self.package))

    @property
    def running(self) -> Running | None:
        """A user's file, once it has been run here."""
        self.load()
        return _running.get(self)

    def in_place(self) -> AbstractContextManager[None]:
        """For calling its code, which then finds the modules and the working folder that it would in Python."""
        return self.running.in_place() if self.running else nullcontext()

    def functions(self) -> dict[str, Any]:
        """The public functions that its module defines."""
        return {
            name: one for name, one in _defined_in(_module(self)).items() if callable(one) and not inspect.isclass(one)
        }

    def load(self, afresh: bool = False) -> Any:
        """The class. With `afresh`, a user's file is run again, and so reads again whatever it reads."""
        if self not in _loaded or (afresh and self.user_file):
            _loaded[self] = _load(self)
        return _loaded[self]


_loaded: dict[Target, Any] = {}
_running: dict[Target, Running] = {}


def _is_outside(file: Path) -> bool:
    return not in_project(file)


def _module_file(module: str) -> Path:
    return Path(_import(module, lambda: importlib.import_module(module)).__file__ or "").resolve()


def _module(target: Target) -> ModuleType:
    def load() -> ModuleType:
        if not target.user_file:
            return importlib.import_module(target.module)
        _running[target] = target.user_file.run()
        return _running[target].module

    return _import(target.module, load)


def _defined_in(module: ModuleType) -> dict[str, Any]:
    own = (item for item in vars(module).items() if getattr(item[1], "__module__", None) == module.__name__)
    return {name: value for name, value in own if not name.startswith("_")}


def _load(target: Target) -> Any:
    if target.held:
        found = target.held.value
    else:
        module = _module(target)
        if target.name and not hasattr(module, target.name):
            raise unknown(f"name in {target.module}:", target.name, [name for name in vars(module) if name[0] != "_"])
        found = getattr(module, target.name) if target.name else _only_candidate(module, target)
    if target.group == FUNCTION:
        require(callable(found), f"{target.reference} is not a function")
        return found
    return as_class(found, target.group, target.reference)


def _import(name: str, load: Callable[[], ModuleType]) -> ModuleType:
    try:
        return load()
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot import {name}: {describe_error(error)}") from error


def describe_error(error: BaseException) -> str:
    """One line: what went wrong, and where. If that is within a library, also the user's line that called it."""
    if isinstance(error, InputError):
        return str(error)
    frames = [] if isinstance(error, SyntaxError) else traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not (is_installed(frame.filename) or in_project(Path(frame.filename)))]
    own = [frame for frame in own if frame.filename.endswith(".py")]
    places = dict.fromkeys(f"{Path(frame.filename).name}, line {frame.lineno}" for frame in [*frames[-1:], *own[-1:]])
    where = f" ({', called from '.join(places)})" if places else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:500]}{where}"


def _only_candidate(module: ModuleType, target: Target) -> Any:
    """A file's one class; or its function named as the duty, its instance named as the group, or its one function."""
    duty = "denoise" if target.group == FUNCTION else DUTIES[target.group][0]
    own = _defined_in(module)
    candidates = [duty] if duty in own else [name for name, value in own.items() if inspect.isfunction(value)]
    if target.group != FUNCTION:
        classes = {name: value for name, value in own.items() if inspect.isclass(value)}
        dutiful = [name for name, value in classes.items() if hasattr(value, duty)]
        if not dutiful and duty not in own:
            if does_duty(getattr(module, target.group, None), target.group):
                return getattr(module, target.group)
            dutiful = [name for name, value in classes.items() if does_duty(value, target.group)]
        candidates = dutiful or candidates
    require(candidates, f"{target.module} holds no {target.group}: define a function {duty}(), or a class that has one")
    require(
        len(candidates) == 1,
        f"{target.module} holds {', '.join(candidates)}; "
        f"choose one, as in {target.group}={target.module}:{candidates[0]}",
    )
    return own[candidates[0]]
