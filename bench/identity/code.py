"""The one fingerprint of code, and which source files a piece of code runs."""

import ast
import os
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from bench.identity.digests import digest
from scenarios.paths import changed_at

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("bench", "methods", "scenarios")
_SCORING = ("methods/", "scenarios/", "bench/trial/")
_NOT_SCORING = (
    "bench/trial/exhibits.py",
    "bench/trial/warm_up.py",
    "scenarios/errors.py",
    "scenarios/kernel_cache.py",
    "scenarios/paths.py",
)
_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


class _Module(NamedTuple):
    """A source file: a digest of what it does, and its `imports_of`."""

    fingerprint: str
    imports: list[tuple[int, list[str]]]


def fingerprint(*places: Path) -> str:
    """A digest of Python files, and of those in folders, wherever they lie. Comments and docstrings do not count."""
    files = (file for place in places for file in (place.rglob("*.py") if place.is_dir() else [place]))
    return digest(sorted(_parsed(file.read_bytes()).fingerprint for file in files))


def last_change(*folders: Path) -> int:
    """When anything in these folders last changed, but for Python's caches. It takes no reading, so caches go by it."""
    latest, waiting = 0, list(map(str, folders))
    for folder in waiting:
        for entry in os.scandir(folder):  # Paths would take ten times as long, for each worker that starts.
            if entry.is_file():
                latest = max(latest, entry.stat().st_mtime_ns, changed_at(entry.path, entry.stat()))
            elif entry.is_dir() and entry.name != "__pycache__":
                waiting.append(entry.path)
    return latest


def imported_files(file: Path, follows: Callable[[Path], bool], folder: Path = ROOT, package: str = "") -> set[Path]:
    """`file` and all that it imports from `folder` (or one package in it), at any depth.

    Only the files that `follows` accepts are taken, and have their own imports read.
    """
    found, tried, waiting = set[Path](), set[Path](), [file]
    while waiting:
        if (current := waiting.pop()) in tried:
            continue
        tried.add(current)
        if current.is_file() and follows(current):
            found.add(current)
            imports = imports_of(current)
            if current.name == "__init__.py" and (0, ["pkgutil"]) in imports:  # It finds its modules as it runs.
                waiting += current.parent.rglob("*.py")
            for level, parts in imports:
                if level:
                    waiting += _module_files(current.parents[level - 1], *parts)
                    continue
                if parts[0] in PACKAGES:
                    waiting += _module_files(ROOT, *parts)
                if package in ("", parts[0]):
                    waiting += _module_files(folder, *parts)
    return found


def imports_of(file: Path) -> list[tuple[int, list[str]]]:
    """Each import's leading dots, and its dotted name."""
    return _parsed(file.read_bytes()).imports


def imported_packages(file: Path) -> set[str]:
    """The top-level names in a file's absolute imports."""
    return {parts[0] for level, parts in imports_of(file) if not level}


def in_project(file: Path) -> bool:
    return any(file.is_relative_to(ROOT / package) for package in PACKAGES)


def can_change_scores(file: Path) -> bool:
    """Whether one of the project's files is among those that make, separate and score data.

    The rest reads arguments, stores or draws. What it makes of the arguments is part of a trial's identity already.
    """
    name = file.relative_to(ROOT).as_posix() if file.is_relative_to(ROOT) else ""
    return name.startswith(_SCORING) and name not in _NOT_SCORING


@lru_cache(maxsize=1024)
def _parsed(source: bytes) -> _Module:
    try:
        statements: list[Any] = [tree := ast.parse(source)]
        imports = []
        # Only statements are visited: no expression holds an import or a docstring, and they are most of the tree.
        for node in statements:
            if isinstance(node, ast.Import):
                imports += [(0, alias.name.split(".")) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                module = node.module.split(".") if node.module else []
                imports += [(node.level, [*module, alias.name]) for alias in node.names]
            elif hasattr(node, "body") and b"__doc__" not in source:  # Code may read its own docstring.
                node.body = [inner for inner in node.body if not _is_docstring(inner)]
            statements += [inner for block in _BLOCKS for inner in getattr(node, block, ())]
        return _Module(digest(ast.unparse(tree)), imports)
    except (SyntaxError, ValueError, RecursionError):
        return _Module(digest(source), [])  # Importing it will report any fault, with the line.


def _is_docstring(node: ast.stmt) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


@lru_cache(maxsize=8192)
def _module_files(root: Path, *parts: str) -> tuple[Path, ...]:
    """Where each module along a dotted name could be."""
    modules = (root.joinpath(*parts[:depth]) for depth in range(1, len(parts) + 1))
    return tuple(file for module in modules for file in (module / "__init__.py", module.with_name(f"{module.name}.py")))
