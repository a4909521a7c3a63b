"""Running a user's file as Python would: under its own name, with its folder first on the path, and with no arguments.

Several users' files may share one process, each with its own `utils`. So each keeps its own modules, path and working
folder, and they are put in place while its code runs.
"""

import atexit
import importlib
import importlib.util
import os
import shutil
import sys
import sysconfig
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType

from bench.identity.code import PACKAGES, ROOT, fingerprint, imported_files, imports_of, in_project
from bench.loading.seeding import seeded_by
from scenarios.errors import InputError

# Held while a user's modules and working folder stand in for the process's own, which all its threads share.
SWAPPED = threading.RLock()
_STDLIB = sysconfig.get_path("stdlib")


@dataclass(frozen=True)
class UserFile:
    """A Python file, in a form that can be sent to a machine that lacks it.

    Attributes:
        root: the folder that it is imported from: its own, or the one above its package.
        path: from `root`.
        sources: the text of the file, and of those that it imports from there, by their path from `root`.
    """

    root: Path
    path: Path
    sources: tuple[tuple[Path, bytes], ...] = field(repr=False)

    @classmethod
    def at(cls, file: Path) -> "UserFile":
        root, is_relative = file.parent, any(level for level, _ in imports_of(file))
        # A folder without __init__.py is a package too, if the file imports from it as one.
        is_named = any(parts[0] == root.name for _, parts in imports_of(file)) and not (root / root.name).is_dir()
        if (is_relative or (is_named and not _is_elsewhere(root.name, root.parent))) and root.name.isidentifier():
            root = root.parent
        while (root / "__init__.py").is_file() and root.name.isidentifier():
            root = root.parent
        packages = [folder / "__init__.py" for folder in file.parents if root in folder.parents]
        found = {file}
        for start in (file, *packages):
            for folder in {root, file.parent}:
                found |= imported_files(start, lambda path: path.is_relative_to(root) and not in_project(path), folder)
        return cls(
            root, file.relative_to(root), tuple((one.relative_to(root), one.read_bytes()) for one in sorted(found))
        )

    def run(self) -> "Running":
        """Run the very text that was read: from its own folder if it is there, and otherwise from a scratch copy."""
        root = self.root
        if not all((root / path).is_file() and (root / path).read_bytes() == text for path, text in self.sources):
            root = Path(tempfile.mkdtemp(prefix="deblend-bench-"))
            atexit.register(shutil.rmtree, root, ignore_errors=True)
            for path, text in self.sources:
                (root / path).parent.mkdir(parents=True, exist_ok=True)
                (root / path).write_bytes(text)
        return Running(self, root)


class Running:
    """A user's file that has been run in this process.

    Attributes:
        working_folder: where it went as it was imported; None if it stayed.
    """

    def __init__(self, user_file: UserFile, root: Path) -> None:
        self.root, self.file = root, root / user_file.path
        self.working_folder: Path | None = None
        self._modules: dict[str, ModuleType] = {}
        self._depth = 0
        name, self._first, self._last = _name_and_path(self.file, root)
        # These names are the user's, even where this process has imported a library of the same name.
        tops = {path.parts[0].removesuffix(".py") for path, _ in user_file.sources if path != user_file.path}
        self._tops = {*tops, name.partition(".")[0]} - {*sys.stdlib_module_names, *PACKAGES}
        _share_our_packages(root, user_file)
        path, folder = list(sys.path), Path.cwd()
        with self.in_place():
            importlib.invalidate_caches()
            text = dict(user_file.sources)[user_file.path]
            self.module, self._seeded = seeded_by(lambda: _execute(name, self.file, text))
            self.working_folder = None if Path.cwd() == folder else Path.cwd()
            # What the file itself has added to the path, ahead of the libraries or behind them.
            added = [entry for entry in sys.path if entry not in (*path, *self._first, *self._last)]
            end = max(place for place, entry in enumerate(sys.path) if entry not in (*added, *self._last))
            ahead = [entry for entry in added if sys.path.index(entry) < end]
            self._first, self._last = [*ahead, *self._first], [*self._last, *(one for one in added if one not in ahead)]

    def rewind(self) -> None:
        """Put the random numbers that it seeded back as its import left them, so that each trial begins alike."""
        for put, state in self._seeded:
            put(state)

    @contextmanager
    def in_place(self) -> Iterator[None]:
        with SWAPPED:
            leave = self.enter()
            try:
                yield
            finally:
                leave()

    def enter(self) -> Callable[[], None]:
        """Put its modules, path, arguments and working folder in place. Gives the call that undoes it.

        Its folder then stays last on the path, for a caller who goes on to use what it defines.
        """
        for other in [one for one in _present if one is not self and not one._depth]:
            other._withdraw()
        self._depth += 1
        hidden = {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in self._tops}
        hidden = {name: module for name, module in hidden.items() if self._modules.get(name) is not module}
        sys.modules.update(self._modules)
        known, arguments, folder = set(sys.modules), sys.argv, Path.cwd()
        path = [entry for entry in sys.path if entry not in _present.get(self, ())]
        # Its folder hides a library, and yet none of Python's own modules.
        pythons = [entry for entry in path if entry.startswith(_STDLIB) and "-packages" not in entry]
        sys.path[:], sys.argv = dict.fromkeys([*pythons, *self._first, *path, *self._last]), [str(self.file)]
        _present.setdefault(self, [])
        os.chdir(self.working_folder or folder)

        def leave() -> None:
            self._depth -= 1
            os.chdir(folder)
            new = {name: sys.modules[name] for name in sys.modules.keys() - known}
            self._modules |= {name: module for name, module in new.items() if _is_users(name, module)}
            _present[self] = [entry for entry in (*self._first, *self._last) if entry not in path]
            sys.path[:], sys.argv = [*path, *_present[self]], arguments
            for name in [name for name in self._modules if name.partition(".")[0] in hidden]:
                sys.modules.pop(name, None)
            sys.modules.update(hidden)

        return leave

    def _withdraw(self) -> None:
        for name in [name for name, module in self._modules.items() if sys.modules.get(name) is module]:
            del sys.modules[name]
        entries = _present.pop(self)
        sys.path[:] = [entry for entry in sys.path if entry not in entries]


# The files whose modules are in sys.modules, each with what it has left on the path.
_present: dict[Running, list[str]] = {}


def _name_and_path(file: Path, root: Path) -> tuple[str, list[str], list[str]]:
    """The module's name, and the folders to search before the libraries and after them."""
    parts = file.relative_to(root).with_suffix("").parts
    if len(parts) > 1 and not in_project(file):
        return ".".join(parts), [str(root)], [str(file.parent)]
    if "." in file.stem or in_project(file) or _is_elsewhere(file.stem, root):
        # As when bm3d.py wraps the library bm3d, which it must not hide.
        return f"deblend_bench_outside_{fingerprint(file)}", [], [str(file.parent)]
    return file.stem, [str(root)], []


def _is_elsewhere(name: str, folder: Path) -> bool:
    """Whether Python, this project or a library has a module of this name, outside `folder`."""
    sites = [entry for entry in sys.path if entry.endswith("-packages") and Path(entry) != folder]
    return name in (*sys.stdlib_module_names, *PACKAGES) or bool(PathFinder.find_spec(name, sites))


def _execute(name: str, file: Path, text: bytes) -> ModuleType:
    package, _, last = name.rpartition(".")
    if package:
        importlib.import_module(package)
        if package.partition(".")[0] not in PACKAGES and name in sys.modules:
            return sys.modules[name]  # Its package has imported it.
    spec = importlib.util.spec_from_file_location(name, file)
    assert spec is not None
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    exec(compile(text, file, "exec", dont_inherit=True), vars(module))
    if package:
        setattr(sys.modules[package], last, module)
    return module


def _is_users(name: str, module: ModuleType) -> bool:
    """Whether it is no part of Python, a library or this project."""
    known = getattr(module, "__dict__", {})
    place = known.get("__file__") or next(iter(known.get("__path__") or ()), None)
    if not isinstance(place, str) or "-packages" in place or name.partition(".")[0] in sys.stdlib_module_names:
        return False
    return not any(Path(place).is_relative_to(ROOT / package) for package in (*PACKAGES, "reports", "conf"))


def _share_our_packages(root: Path, user_file: UserFile) -> None:
    """The harness needs its own `methods`, `scenarios` and `bench` as a method runs, so a user's cannot replace one.

    The modules in a user's folder of such a name join ours. Anything else that is imported from it is refused.
    """
    for package in PACKAGES:
        theirs = next((place for place in (root / package, root / f"{package}.py") if place.exists()), None)
        if theirs is None or root == ROOT:
            continue
        ours, wanted = importlib.import_module(package), set()
        for path, _ in user_file.sources:
            for level, parts in imports_of(root / path):
                parts = [*path.parts[:-level], *parts] if level else parts
                wanted |= {".".join(parts[1:2])} if parts[0] == package else set()
        wanted |= {user_file.path.parts[1].removesuffix(".py")} if user_file.path.parts[0] == package else set()
        for name in wanted:
            is_theirs, is_ours = (PathFinder.find_spec(name, [str(one)]) for one in (theirs, ROOT / package))
            if name and is_theirs and not is_ours:
                ours.__path__ = [*ours.__path__[:1], str(theirs)]
            elif is_theirs if is_ours or hasattr(ours, name) else name or theirs.is_file():
                raise InputError(
                    f"{user_file.path} imports from {theirs}, and deblend-bench has a package called {package} too; "
                    f"rename yours, as to my_{theirs.name}"
                )
