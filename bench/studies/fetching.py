"""Fetching the public files ahead of any trial, for work offline."""

from dataclasses import dataclass
from pathlib import Path

from bench.keys import unknown
from bench.terminal import messages
from scenarios.data.downloads import fetch_all
from scenarios.data.named import REAL, public_files
from scenarios.data.public_file import PublicFile
from scenarios.errors import InputError
from scenarios.paths import write_whole, writing_to
from scenarios.wave.velocity_file import MARMOUSI2


@dataclass(frozen=True)
class FetchOptions:
    """The keys of `deblend-bench fetch`.

    Attributes:
        data: the real gathers and lines to fetch, or `marmousi2`; by default all of them.
        folder: where to put a copy of each file, to be taken to another machine.
    """

    data: str | tuple[str, ...] | None = None
    folder: str | None = None


def fetch(options: FetchOptions) -> dict[str, Path | None]:
    """By the name of each data set, the folder that now has it. One that cannot be had is None, and stops no other."""
    wanted = _chosen(options.data)
    folder = Path(options.folder).expanduser() if options.folder else None
    if folder:
        with writing_to(folder):
            folder.mkdir(parents=True, exist_ok=True)
    files = (file for own in wanted.values() for file in own)
    found = fetch_all(file for file in files if not (folder and (folder / file.name).exists()))
    places: dict[str, Path | None] = {}
    for name, own in wanted.items():
        try:
            paths = [_placed(file, found.get(file), folder) for file in own]
            places[name] = paths[0].parents[own[0].name.count("/")]
        except InputError as error:
            messages.print(str(error))
            places[name] = None
    return places


def _chosen(data: str | tuple[str, ...] | None) -> dict[str, list[PublicFile]]:
    files = {name: public_files(name) for name in REAL} | {"marmousi2": [MARMOUSI2]}
    names = [data] if isinstance(data, str) else data or list(files)
    for name in names:
        if name not in files:
            raise unknown("real gather", name, files)
    return {name: files[name] for name in names}


def _placed(file: PublicFile, found: Path | InputError | None, folder: Path | None) -> Path:
    """`found` is None for a file that the folder has already."""
    if isinstance(found, InputError):
        raise found
    if found and not folder:
        return found
    assert folder
    copy = folder / file.name
    if found:
        with writing_to(copy):
            copy.parent.mkdir(parents=True, exist_ok=True)
            write_whole(copy, found.read_bytes())
    return file.checked(copy)
