"""Which source files a piece of code runs, and digests of code and files."""

import ast
import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
_PACKAGES = ("methods", "scenarios")


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=repr).encode()).hexdigest()[:20]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def imported_files(file: Path, folder: Path | None = None, package: str | None = None) -> list[Path]:
    """`file` and all that it imports, at any depth, from this project and from `folder` (or one package in it)."""
    found, waiting = set(), [file]
    while waiting:
        current = waiting.pop()
        if current not in found and current.is_file():
            found.add(current)
            for level, parts in _imports(current):
                if level:
                    waiting += _module_files(current.parents[level - 1], parts)
                elif parts[0] in _PACKAGES:
                    waiting += _module_files(ROOT, parts)
                elif folder and package in (None, parts[0]):
                    waiting += _module_files(folder, parts)
    return sorted(found)


def code_digest(files: list[Path]) -> str:
    """The same wherever the files lie."""
    return digest(sorted(file_digest(file) for file in files))


def _imports(file: Path) -> Iterator[tuple[int, list[str]]]:
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):
        return  # Importing it will report that, with the line.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = node.module.split(".") if node.module else []
            yield from ((node.level, [*module, alias.name]) for alias in node.names)


def _module_files(root: Path, parts: list[str]) -> Iterator[Path]:
    for depth in range(1, len(parts) + 1):
        yield root.joinpath(*parts[:depth], "__init__.py")
        yield root.joinpath(*parts[: depth - 1], f"{parts[depth - 1]}.py")
