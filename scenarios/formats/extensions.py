"""Which format a file's name stands for."""

from pathlib import Path
from typing import Literal, TypeAlias

from scenarios.errors import require

Format: TypeAlias = Literal["segy", "su", "npy", "npz"]
FORMATS: dict[str, Format] = {
    ".sgy": "segy",
    ".segy": "segy",
    ".seg": "segy",
    ".su": "su",
    ".npy": "npy",
    ".npz": "npz",
}


def format_of(path: Path) -> Format:
    require(
        path.suffix.lower() in FORMATS,
        f"{path}: the extension must name the format; use one of {', '.join(FORMATS)}",
    )
    return FORMATS[path.suffix.lower()]
