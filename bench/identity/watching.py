"""Recording what a piece of code reads, through Python's audit events."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Protocol

from bench.identity import PROCESS_BEGAN_NS, mentions
from bench.identity.code import ROOT, can_change_scores, imported_files, imported_packages, in_project
from bench.identity.digests import Stamp, stamp
from bench.identity.libraries import is_installed, version_of
from bench.identity.listening import COMMANDS, listening, unobserved
from bench.identity.reads import UNKNOWN, Reads, content, inputs_in, is_store, listing, state_of

_CACHES = (".pyc", ".nbi", ".nbc")
_MODULES = (".py", ".so", ".pyd")
# A larger folder is known by its list of names alone.
_MOST_FILES = 2000
# Libraries that only measure memory and count cores.
_METERS = {"psutil", "threadpoolctl"}


class Code(Protocol):
    """What is watched: see `loading.targets.Target`."""

    @property
    def built_in(self) -> bool: ...
    @property
    def package(self) -> str: ...
    @property
    def folder(self) -> Path | None: ...
    @property
    def files(self) -> list[Path]: ...


@dataclass
class _Sighting:
    """A file or a folder as it first was.

    Attributes:
        relative: it was named from the command's working folder.
        certain: it was seen being read. If it was only named, and then changes, it is taken for an output.
        digest: of a file, None until the code has run, so that hashing is not timed.
    """

    relative: bool
    certain: bool
    stamp: Stamp | None = None
    digest: str | None = None


class Watch:
    """All that one method, data source or scenario has read in this process.

    What it keeps in memory it reads only once, and its later trials depend on that too, so one Watch serves them all.

    Args:
        targets: the code that is watched; the folder of the first user's file among them is `own`.
        harness: a file of this project that runs it, and counts with all that it imports.
    """

    def __init__(self, targets: Iterable[Code], harness: str | None = None) -> None:
        self._targets, self._sources = list(targets), {Path(harness).resolve()} if harness else set()
        self._package = next((target.package for target in self._targets if not target.built_in), "")
        self._cwd = Path.cwd()
        self._seen: dict[str, _Sighting] = {}
        self._written: set[str] = set()
        self._extras: dict[str, str] = {}
        self._modules: set[str] = set()
        # What the config named: for the latest trial, and for any.
        self._named: set[str] = set()
        self._ever_named: set[str] = set()

    @contextmanager
    def recording(self) -> Iterator[None]:
        before = set(sys.modules)
        try:
            with listening(self):
                yield
        finally:
            self._modules |= sys.modules.keys() - before

    def name(self, values: Any, declared: Iterable[Any] = ()) -> None:
        """Begin a trial with the files among its config `values`, and those that its code declares in `depends_on`."""
        self._named = set()
        with unobserved():
            paths = list(mentions.in_values(values))
            self._mention_sources()
            for item in map(str, declared):
                if item.startswith("$"):
                    self._note(f"variable:{item[1:]}")
                else:
                    paths.append(str((self._own or Path()) / Path(item).expanduser()))
            for path in paths:
                self._named |= set(self._mention(path, runs_apart=True))
        self._ever_named |= self._named

    def reads(self) -> Reads:
        """All that the latest trial depends on."""
        with unobserved():
            code = self._code()
            entries, stamps = dict(self._extras), {}
            for path, sighting in list(self._seen.items()):
                if path in self._ever_named - self._named or not self._is_input(path, sighting):
                    continue
                entry = self._entry(path, sighting.relative)
                entries[entry] = str(sighting.digest)
                if sighting.stamp and sighting.digest != UNKNOWN:
                    stamps[entry] = sighting.stamp
            packages = {"python", *(name.partition(".")[0] for name in self._modules)}
            for file in code:
                entry, now = f"project:{file.relative_to(ROOT).as_posix()}", stamp(file)
                if now is None or now[2] > PROCESS_BEGAN_NS:
                    entries[entry] = UNKNOWN
                else:
                    entries[entry], imported = _described(file, now)
                    stamps[entry] = now
                    packages |= imported
            packages = packages.union(
                *(imported_packages(file) for file in self._user_modules() if file.suffix == ".py")
            )
            entries |= {f"library:{name}": version for name in packages - _METERS if (version := version_of(name))}
        return Reads(entries, stamps, str(self._own or ""), str(self._cwd))

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Take in one audit event."""
        if event in COMMANDS:
            self._hear_command(arguments[COMMANDS[event]], arguments[2] if event == "subprocess.Popen" else None)
            return
        given = arguments[1 if event == "os.rename" else 0]
        if isinstance(given, int) or (given is None and event == "ctypes.dlopen"):
            return
        path = os.fsdecode(given or ".")
        if event == "os.mkdir":
            if not Path(path).exists():
                self._written.add(_absolute(path) + "/")
        elif event == "os.rename" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_CREAT)):
            self._written.add(_absolute(path))
        elif event in ("os.listdir", "os.scandir"):
            self._list(path)
        elif event == "open" and arguments[1] and not arguments[2] & os.O_RDWR:
            if sighting := self._see(path, certain=True):
                self._named.add(sighting)
        elif stamp(path):
            self._see(path, certain=False)

    def watches(self, path: str) -> bool:
        """Whether a file is tracked by itself. The project's code is found by its imports."""
        is_code = path.endswith((".py", ".pyc"))
        return not (is_installed(path, but=self._package) or (is_code and in_project(Path(path))))

    @property
    def _own(self) -> Path | None:
        return next((target.folder for target in self._targets if target.folder), None)

    def _hear_command(self, command: Any, folder: Any) -> None:
        words = [os.fsdecode(word) for word in (command if isinstance(command, list | tuple) else [command])]
        if os.sep not in words[0] and " " not in words[0]:
            self._note(f"program:{words[0]}")
        if folder:
            words = [*words, *(str(Path(os.fsdecode(folder), word)) for word in words)]
        for path in mentions.in_values(words):
            self._mention(path, runs_apart=True)

    def _is_relative(self, path: str) -> bool:
        """Code that has changed folder finds the same file wherever the command is given."""
        return not Path(path).is_absolute() and Path.cwd() == self._cwd

    def _note(self, entry: str) -> None:
        if entry not in self._extras:
            self._extras[entry] = state_of(entry)

    def _mention(self, path: str, runs_apart: bool) -> list[str]:
        """Take in a file, with those that it names if it is a script; or a folder, with all that is in it."""
        found, waiting = dict[str, None](), [path]
        while waiting and len(found) < _MOST_FILES:
            current = waiting.pop(0)
            if os.path.isdir(current):
                if (name := self._list(current)) and name not in found:
                    found[name] = None
                    with suppress(OSError):
                        waiting += map(str, inputs_in(Path(current)))
            elif (name := self._see(current, certain=current.endswith(mentions.SCRIPTS))) and name not in found:
                found[name] = None
                if name.endswith(mentions.SCRIPTS):
                    waiting += mentions.in_script(Path(current), runs_apart)
        return list(found)

    def _see(self, path: str, certain: bool) -> str | None:
        name = _absolute(path)
        if name.endswith(_CACHES) or not self.watches(name):
            return None
        if name not in self._seen:
            if stamp(name) is None and os.path.exists(name):
                return None
            self._seen[name] = _Sighting(self._is_relative(path), certain, stamp(name))
        return name

    def _list(self, path: str) -> str | None:
        name = _absolute(path).rstrip("/") + "/"
        if not self.watches(name) or in_project(Path(name)) or is_store(Path(name)):
            return None
        if name not in self._seen:
            self._seen[name] = _Sighting(self._is_relative(path), True, digest=listing(Path(name)))
        return name

    def _is_input(self, path: str, sighting: _Sighting) -> bool:
        """Settle a sighting's digest. It is no input if the code itself made it."""
        if path in self._written or any(path.startswith(made) for made in self._written if made.endswith("/")):
            return False
        if path.endswith("/"):
            if listing(Path(path)) != sighting.digest:
                # The code's own files have changed the list, or else someone changed it meanwhile.
                wrote_here = any(Path(made).parent == Path(path) for made in self._written)
                sighting.digest = listing(Path(path)) if wrote_here else UNKNOWN
        elif (now := stamp(path)) == sighting.stamp:
            sighting.digest = sighting.digest or content(Path(path))
        elif content(Path(path)) == sighting.digest:
            sighting.stamp = now
        elif sighting.digest is None and not (sighting.certain and sighting.stamp and now):
            self._written.add(path)
            return False
        else:
            sighting.digest = UNKNOWN
        return True

    def _code(self) -> list[Path]:
        """The project's files that can change a score: those loaded for this code, and what they have imported."""
        files = {name: _file_of(name) for name in list(sys.modules) if name.startswith(("bench", "methods", "scenar"))}
        self._sources |= {file for name in self._modules if (file := files.get(name))}
        self._mention_sources()
        self._sources |= {file for target in self._targets for file in target.files if in_project(file)}
        return _closure(frozenset(self._sources), frozenset(filter(None, files.values())))

    def _mention_sources(self) -> None:
        """Take in the user's modules that are new, with the files that they name."""
        for file in set(self._user_modules()) - self._sources:
            self._sources.add(file)
            self._mention(str(file), runs_apart=False)
            folders = [Path(folder).resolve() for folder in os.getenv("PYTHONPATH", "").split(os.pathsep) if folder]
            if any(file.is_relative_to(folder) and folder not in (self._own, ROOT) for folder in folders):
                self._note("variable:PYTHONPATH")

    def _user_modules(self) -> list[Path]:
        files = [_file_of(name) for name in self._modules if name.partition(".")[0] not in sys.stdlib_module_names]
        files += [file for target in self._targets if not target.built_in for file in target.files]
        return [
            file
            for file in set(files)
            if file and file.suffix in _MODULES and self.watches(str(file)) and file.is_file()
        ]

    def _entry(self, path: str, relative: bool) -> str:
        ending = "/" if path.endswith("/") else ""
        if relative:
            return f"cwd:{Path(os.path.relpath(path, self._cwd)).as_posix()}{ending}"
        for kind, root in (("project", ROOT if in_project(Path(path)) else None), ("own", self._own)):
            if root and Path(path).is_relative_to(root):
                return f"{kind}:{Path(path).relative_to(root).as_posix()}{ending}"
        return f"path:{path}"


@lru_cache(maxsize=256)
def _closure(sources: frozenset[Path], loaded: frozenset[Path]) -> list[Path]:
    found = set[Path]()
    wanted = {file for file in loaded | sources if can_change_scores(file) or not in_project(file)}
    for source in sorted(sources):
        if source not in found:
            found |= imported_files(source, (wanted - found).__contains__)
    return sorted(filter(in_project, found))


@cache
def _described(file: Path, _: Stamp) -> tuple[str, set[str]]:
    return content(file), imported_packages(file)


def _file_of(module: str) -> Path | None:
    file = getattr(sys.modules.get(module), "__dict__", {}).get("__file__")
    return _as_path(file) if isinstance(file, str) else None


@cache
def _as_path(file: str) -> Path:
    return Path(file).resolve()


def _absolute(path: str) -> str:
    """Links are left as they are: `latest.pt` may point elsewhere next time."""
    return os.path.abspath(path)
