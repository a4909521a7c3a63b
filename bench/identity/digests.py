"""Digests of values and of files."""

import hashlib
import json
import os
from functools import lru_cache
from pathlib import Path
from stat import S_ISREG
from typing import Any, TypeAlias

from scenarios.paths import changed_at

# Size, the times of the last change to the content and to anything, and the inode.
Stamp: TypeAlias = tuple[int, int, int, int]
_LARGE_BYTES = 1_000_000


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=repr).encode()).hexdigest()[:20]


def stamp(path: str | Path) -> Stamp | None:
    """What the file system says of a plain file; None if there is none. No change to the file leaves this the same."""
    try:
        status = os.stat(path)  # A Path would triple the cost.
    except (OSError, ValueError):
        return None
    if not S_ISREG(status.st_mode):
        return None
    return status.st_size, status.st_mtime_ns, changed_at(path, status), status.st_ino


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
