"""Where choices are found by name: conf/, and the user's own folder like it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from bench.identity.code import ROOT
from scenarios.errors import require

CONF = ROOT / "conf"
GROUPS = ("data", "scenario", "method")
_own: ContextVar[Path | None] = ContextVar("config_dir", default=None)


@contextmanager
def searching(config_dir: str | os.PathLike[str] | None) -> Iterator[None]:
    """Add the choices in `config_dir`, as Hydra's --config-dir does."""
    folder = Path(config_dir).expanduser() if config_dir else None
    require(
        folder is None or any((folder / group).is_dir() for group in (*GROUPS, "study")),
        f"--config-dir {config_dir} must be a folder that holds data/, scenario/, method/ or study/",
    )
    token = _own.set(folder)
    try:
        yield
    finally:
        _own.reset(token)


def flag() -> list[str]:
    """The words that make another command find the same choices."""
    folder = _own.get()
    return ["--config-dir", str(folder)] if folder else []


def names(group: str) -> list[str]:
    return sorted({*_files(CONF, group), *_files(_own.get(), group)})


def find(group: str, name: str) -> Path | None:
    built_in, own = _files(CONF, group).get(name), _files(_own.get(), group).get(name)
    require(
        not (built_in and own) or built_in == own.resolve(),  # type: ignore[union-attr]
        f"{own} has the name of a built-in {group}, and results could not tell them apart; rename it",
    )
    return built_in or own


def _files(folder: Path | None, group: str) -> dict[str, Path]:
    found = (folder / group).glob("[!.]*") if folder else ()
    return {file.stem: file for file in found if file.suffix.lower() in (".yaml", ".yml")}
