"""Loading the class behind a data source, scenario or method: built in, installed, or in a user's file."""

import atexit
import dataclasses
import importlib
import inspect
import shutil
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from bench.identity.code import PACKAGES, ROOT, fingerprint, imported_files, in_project
from bench.keys import unknown
from bench.loading.adapters import DUTIES, as_class, does_duty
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
        sources: for a user's file, it and the neighbours that it imports, by relative path.
        held: an object of this process, in place of all the above. `module` is then what it is called.
    """

    group: str
    module: str
    name: str
    version: str
    sources: tuple[tuple[str, bytes], ...] = dataclasses.field(default=(), repr=False)
    held: "HeldObject | None" = dataclasses.field(default=None, repr=False, compare=False)

    @classmethod
    def find(cls, group: str, reference: str) -> "Target":
        """`reference` is `package.module.Name`, `package.module:Name`, `file.py` or `file.py:Name`."""
        module, _, name = (reference, "", "") if reference.endswith(".py") else reference.rpartition(":")
        if module.endswith(".py"):
            file = Path(module).expanduser().resolve()
            require(file.is_file(), f"there is no file {module}; check the path given for {group}=")
            files = imported_files(file, _is_outside, file.parent)
            own = sorted({file, *(path for path in files if path.is_relative_to(file.parent))})
            sources = tuple((str(path.relative_to(file.parent)), path.read_bytes()) for path in own)
            return cls(group, str(file), name, fingerprint(file), sources)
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
        return not (self.sources or self.held) and self.module.startswith(("methods.", "scenarios."))

    @property
    def is_importable(self) -> bool:
        """Whether `module.name` is the very class that `load` gives."""
        return self.load() is getattr(sys.modules.get(self.module), self.name, None)

    @property
    def package(self) -> str:
        """The top-level package that it is imported from; empty for a file."""
        return "" if self.sources or self.held else self.module.partition(".")[0]

    @property
    def folder(self) -> Path | None:
        """Where a user's file or package lies on this machine."""
        if self.sources:
            return _copies.get(self, Path(self.module).parent)
        if self.built_in or self.held:
            return None
        file = _module_file(self.module)
        return file.parents[self.module.count(".") + (file.name == "__init__.py")]

    @property
    def files(self) -> list[Path]:
        """Its module's file and, for a user's code, those that it imports from its own folder or package."""
        if self.sources or self.held:
            return [Path(str(self.folder), name) for name, _ in self.sources]
        file = _module_file(self.module)
        return [file] if self.built_in else sorted(imported_files(file, _is_outside, self.folder or ROOT, self.package))

    def load(self, afresh: bool = False) -> Any:
        """The class. With `afresh`, a user's file is run again, and so reads again whatever it reads."""
        if self not in _loaded or (afresh and self.sources):
            _loaded[self] = _load(self)
        return _loaded[self]


_loaded: dict[Target, Any] = {}
# The scratch folders of targets whose files this machine lacks.
_copies: dict[Target, Path] = {}
# The folders of the users' files that have been run, and the modules that those imported from them.
_user_folders: list[str] = []
_user_modules: set[str] = set()


def _is_outside(file: Path) -> bool:
    return not in_project(file)


def _module_file(module: str) -> Path:
    return Path(_import(module, lambda: importlib.import_module(module)).__file__ or "").resolve()


def _load(target: Target) -> Any:
    if target.held:
        found = target.held.value
    else:
        module = _import(
            target.module, lambda: _run_file(target) if target.sources else importlib.import_module(target.module)
        )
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
        _copies[target] = file.parent
    # A trained model is stored under this name, which therefore must not depend on the folder.
    module = ModuleType(f"deblend_bench_outside_{target.version}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    with _neighbours_of(file):
        exec(compile(dict(target.sources)[file.name], file, "exec", dont_inherit=True), vars(module))
    return module


@contextmanager
def _neighbours_of(file: Path) -> Iterator[None]:
    """Let a user's file import its own neighbours as they are now, and not those of a file that ran before it."""
    while _user_modules:
        sys.modules.pop(_user_modules.pop(), None)
    importlib.invalidate_caches()
    folder = str(file.parent)
    if folder in _user_folders or folder not in sys.path:
        _user_folders[:] = [folder, *(other for other in _user_folders if other != folder)]
        # Last on the path, so that the user's own methods.py cannot hide this project's package.
        sys.path[:] = [*(entry for entry in sys.path if entry not in _user_folders), *_user_folders]
    before = set(sys.modules)
    try:
        yield
    finally:
        for name in sys.modules.keys() - before:
            path = str(getattr(sys.modules[name], "__dict__", {}).get("__file__"))
            is_library = "-packages" in path or name.partition(".")[0] in (*sys.stdlib_module_names, *PACKAGES)
            if path.endswith(".py") and not is_library:
                _user_modules.add(name)


def _only_candidate(module: ModuleType, target: Target) -> Any:
    """A file's one class; or its function named as the duty, its instance named as the group, or its one function."""
    duty = "denoise" if target.group == FUNCTION else DUTIES[target.group][0]
    own = {
        name: value
        for name, value in vars(module).items()
        if getattr(value, "__module__", None) == module.__name__ and not name.startswith("_")
    }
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
