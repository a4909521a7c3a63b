"""Which source files a piece of code runs, and digests of code and files."""

import ast
import hashlib
import json
import os
from collections.abc import Container, Iterator
from functools import lru_cache
from pathlib import Path
from stat import S_ISREG
from typing import Any, TypeAlias

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("bench", "methods", "scenarios")
# Size, the times of the last change to the content and to anything, and the inode.
Stamp: TypeAlias = tuple[int, int, int, int]
_LARGE_BYTES = 1_000_000
_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=repr).encode()).hexdigest()[:20]


def stamp(path: str | Path) -> Stamp | None:
    """What the file system says of a plain file; None if there is none. No change to the file leaves this the same."""
    try:
        status = os.stat(path)  # noqa: PTH116 (a Path would triple the cost)
    except (OSError, ValueError):
        return None
    return (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino) if S_ISREG(status.st_mode) else None


def file_digest(path: Path) -> str:
    """Of its content. A large file is read again only if its stamp has changed."""
    known = stamp(path)
    return _large_file_digest(path, known) if known and known[0] > _LARGE_BYTES else _read_digest(path)


@lru_cache(maxsize=4096)
def _large_file_digest(path: Path, _: Stamp) -> str:
    return _read_digest(path)


def _read_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def imported_files(
    file: Path, folder: Path | None = None, package: str | None = None, among: Container[Path] | None = None
) -> list[Path]:
    """`file` and all that it imports, at any depth, from this project and from `folder` (or one package in it).

    With `among`, only those files are followed.
    """
    found, waiting = set(), [file]
    while waiting:
        current = waiting.pop()
        if current not in found and (among is None or current in among) and current.is_file():
            found.add(current)
            imports = _imports(current.read_bytes())
            if current.name == "__init__.py" and (0, ["pkgutil"]) in imports:  # It finds its modules as it runs.
                waiting += current.parent.rglob("*.py")
            for level, parts in imports:
                if level:
                    waiting += _module_files(current.parents[level - 1], parts)
                elif parts[0] in PACKAGES:
                    waiting += _module_files(ROOT, parts)
                elif folder and package in (None, parts[0]):
                    waiting += _module_files(folder, parts)
    return sorted(found)


def imported_packages(file: Path) -> set[str]:
    """The top-level names in a file's absolute imports."""
    return {parts[0] for level, parts in _imports(file.read_bytes()) if not level}


def in_project(file: Path) -> bool:
    return any(file.is_relative_to(ROOT / package) for package in PACKAGES)


def code_digest(files: list[Path]) -> str:
    """The same wherever the files lie."""
    return digest(sorted(file_digest(file) for file in files))


@lru_cache(maxsize=1024)
def _imports(source: bytes) -> list[tuple[int, list[str]]]:
    """Each import's leading dots, and its dotted name."""
    try:
        statements: list[Any] = ast.parse(source).body
    except (SyntaxError, ValueError):
        return []  # Importing it will report that, with the line.
    found = []
    for node in statements:
        if isinstance(node, ast.Import):
            found += [(0, alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = node.module.split(".") if node.module else []
            found += [(node.level, [*module, alias.name]) for alias in node.names]
        # No expression holds an import, and they are most of the tree.
        statements += [inner for block in _BLOCKS for inner in getattr(node, block, ())]
    return found


def _module_files(root: Path, parts: list[str]) -> Iterator[Path]:
    for depth in range(1, len(parts) + 1):
        yield root.joinpath(*parts[:depth], "__init__.py")
        yield root.joinpath(*parts[: depth - 1], f"{parts[depth - 1]}.py")
