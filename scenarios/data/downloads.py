"""Fetching many public files at once."""

import logging
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rich.console import Console
from rich.progress import track

from scenarios.data.public_file import PublicFile
from scenarios.errors import InputError

_AT_ONCE = 8


def fetch_all(files: Iterable[PublicFile]) -> dict[PublicFile, Path | InputError]:
    """Where each file now is, or why it cannot be had. The size of the download is said before it starts."""
    import pooch  # Slow to import.

    wanted, console = list(dict.fromkeys(files)), Console(stderr=True, highlight=False)
    if not (absent := [file for file in wanted if not file.is_here]):
        return {file: _place(file) for file in wanted}
    megabytes = sum(file.kilobytes for file in absent) / 1000
    console.print(f"Downloading {len(absent)} {'files' if absent[1:] else 'file'}, {megabytes:.1f} MB.")
    # pooch's own line for each download would break up the progress bar.
    pooch.get_logger().setLevel(logging.WARNING)
    pool = ThreadPoolExecutor(_AT_ONCE)
    try:
        places = track(pool.map(_place, wanted), "Files", len(wanted), console=console, disable=not console.is_terminal)
        return dict(zip(wanted, places, strict=True))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def fetched(files: Iterable[PublicFile]) -> list[Path]:
    """Raises the first failure, once all the files have been tried."""
    paths = []
    for place in fetch_all(files).values():
        if isinstance(place, InputError):
            raise place
        paths.append(place)
    return paths


def _place(file: PublicFile) -> Path | InputError:
    try:
        return file.fetch()
    except InputError as error:
        return error
