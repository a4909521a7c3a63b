"""An experiment's artifacts on this machine's disk."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from scenarios.paths import write_whole


class LocalFiles:
    """Each `folder` is relative to `location`, a file: URI."""

    def __init__(self, location: str) -> None:
        self._root = Path(url2pathname(urlparse(location).path))

    def write(self, folder: str, files: Mapping[str, bytes]) -> None:
        (self._root / folder).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_whole(self._root / folder / name, content)

    def read(self, folder: str, name: str) -> bytes | None:
        """None if it is gone."""
        file = self._root / folder / name
        return file.read_bytes() if file.is_file() else None

    def names(self, folder: str) -> list[str]:
        return sorted(file.name for file in (self._root / folder).glob("*") if file.is_file())

    def remove(self, folder: str, names: Iterable[str]) -> None:
        for name in names:
            (self._root / folder / name).unlink(missing_ok=True)
