"""Fetching the public files ahead of any trial, for work offline."""

import logging
from dataclasses import dataclass
from pathlib import Path

import pooch

from bench.keys import unknown
from bench.terminal import messages, progress_bar
from scenarios.data.gathers import GATHERS
from scenarios.data.public_file import PublicFile
from scenarios.errors import InputError
from scenarios.paths import write_whole, writing_to
from scenarios.wave.velocity_file import MARMOUSI2


@dataclass(frozen=True)
class FetchOptions:
    """The keys of `deblend-bench fetch`.

    Attributes:
        data: the real gathers to fetch, or `marmousi2`; by default all of them.
        folder: where to put a copy of each file, to be taken to another machine.
    """

    data: str | tuple[str, ...] | None = None
    folder: str | None = None


def fetch(options: FetchOptions) -> dict[str, Path | None]:
    """Where each file now is, by its gather's name. One that cannot be had is None, and stops no other."""
    files = _chosen(options.data)
    folder = Path(options.folder).expanduser() if options.folder else None
    if folder:
        with writing_to(folder):
            folder.mkdir(parents=True, exist_ok=True)
    # pooch's own line for each download would break up the progress bar.
    pooch.get_logger().setLevel(logging.WARNING)
    places: dict[str, Path | None] = {}
    with progress_bar("files") as update:
        update(0, len(files))
        for name, file in files.items():
            try:
                places[name] = _copied(file, folder) if folder else file.fetch()
            except InputError as error:
                messages.print(str(error))
                places[name] = None
            update(len(places), len(files))
    return places


def _chosen(data: str | tuple[str, ...] | None) -> dict[str, PublicFile]:
    files = {name: entry.file for name, entry in GATHERS.items()} | {"marmousi2": MARMOUSI2}
    names = [data] if isinstance(data, str) else data or list(files)
    for name in names:
        if name not in files:
            raise unknown("real gather", name, files)
    return {name: files[name] for name in names}


def _copied(file: PublicFile, folder: Path) -> Path:
    copy = folder / file.name
    if copy.exists():
        return file.checked(copy)
    content = file.fetch().read_bytes()
    with writing_to(copy):
        write_whole(copy, content)
    return copy
