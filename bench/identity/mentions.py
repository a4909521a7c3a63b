"""Files that text names. A C library or another program opens files unseen, and their names are the only trace."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from glob import glob
from pathlib import Path
from typing import Any

SCRIPTS = (".py", ".m", ".jl", ".r", ".R", ".sh")
_FILE_NAME = r"[\w~./\\ -]{0,200}\w\.[A-Za-z]\w{0,10}"
_QUOTED = re.compile(rf"""["']({_FILE_NAME})["']""")
_BARE = re.compile(r"[\w./-]+")
_LONGEST_SCRIPT_BYTES = 1_000_000


def in_values(value: Any) -> Iterator[str]:
    """The paths among config values or a command's arguments: what exists, and what is spelt like a file's name."""
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from in_values(item)
    elif isinstance(value, str | bytes | os.PathLike):
        text = os.fsdecode(value)
        # The whole, and its parts, as in --weights=w.h5, model.py:name or a line for the shell.
        for word in dict.fromkeys([text, *re.split(r"""[\s=:,;()'"]+""", text)[:100]]):
            word = os.path.expanduser(word)
            if (
                os.path.isfile(word)
                or re.fullmatch(_FILE_NAME, word)
                or (os.path.isdir(word) and (word == os.path.expanduser(text) or "/" in word.strip("/.")))
            ):
                yield word
            elif "*" in word and "." in word:
                yield from [os.path.dirname(word) or ".", *glob(word)]


def in_script(script: Path, runs_apart: bool) -> Iterator[str]:
    """The files that a script names in quotes, both beside it and in the working folder, whether they exist or not.

    The imports of a script that `runs_apart`, as another program, are unseen too. Any word in it may then name a file
    beside it, or a script of its own language.
    """
    text = ""
    with suppress(OSError):
        if script.stat().st_size < _LONGEST_SCRIPT_BYTES:
            text = script.read_text(errors="replace")
    for name in dict.fromkeys(_QUOTED.findall(text)):
        yield from (str(script.parent / name), name)
    for word in dict.fromkeys(_BARE.findall(text) if runs_apart else ()):
        module = word.strip(".").replace(".", "/")
        for name in (word, f"{module}{script.suffix}", f"{module}/__init__.py", word.partition(".")[0] + script.suffix):
            yield from (path for path in (str(script.parent / name), name) if os.path.isfile(path))
