"""Opening a user's file, with the true cause where that fails."""

import difflib
from pathlib import Path

from scenarios.errors import InputError, require


def existing_file(path: str | Path) -> Path:
    """`path`, with ~ expanded, if it is a file that can be read and is not empty."""
    require(str(path).strip(), "the path is empty; name a file")
    path = Path(path).expanduser()
    try:
        require(not path.is_dir(), f"{path} is a folder; name a file in it")
        require(path.is_file() or not path.exists(), f"{path} is a pipe or a device; save it as a file first")
        with path.open("rb") as file:
            require(file.read(1), f"{path} is empty")
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; {_advice(path)}") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return path


def _advice(missing: Path) -> str:
    near = difflib.get_close_matches(missing.name, [other.name for other in missing.parent.glob("*")], 1, 0.8)
    if near:
        return f"did you mean {missing.with_name(near[0])}?"
    return "check the path" + ("" if missing.is_absolute() else f", which starts from {Path.cwd()}")
