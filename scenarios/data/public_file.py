"""A file in a public repository, pinned by commit and hash, and fetched once."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from scenarios.errors import InputError, Unavailable

HOST = "https://raw.githubusercontent.com"
_VARIABLE = "DEBLEND_BENCH_DATA"
_TIMEOUT_SECONDS = 15


@dataclass(frozen=True)
class PublicFile:
    """`name` is what the file is called here; `repository` is GitHub's owner/name, and `path` lies within it."""

    name: str
    repository: str
    path: str
    commit: str
    sha256: str

    @property
    def url(self) -> str:
        return f"{HOST}/{self.repository}/{self.commit}/{self.path}"

    def fetch(self) -> Path:
        """The checked file: from the folder that DEBLEND_BENCH_DATA names, or else the cache, or else its source."""
        import pooch  # Slow to import, and `list` imports every data source.

        cache = Path(pooch.os_cache("deblend-bench"))
        folder = Path(os.environ.get(_VARIABLE) or cache).expanduser()
        own = folder / self.name
        if folder != cache and own.is_file():
            # pooch would replace a file that fails its check, and this one is the user's.
            return self.checked(own)
        try:
            download = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
            return Path(pooch.retrieve(self.url, f"sha256:{self.sha256}", self.name, cache, downloader=download))
        except (OSError, ValueError) as error:
            cause = type(error).__name__ if isinstance(error, OSError) else "the download fails its checksum"
            raise Unavailable(
                f"cannot fetch {self.name} ({cause}). Download {self.url} and save it as {own}, "
                f"or set {_VARIABLE} to a folder that holds {self.name}"
            ) from None

    def checked(self, path: Path) -> Path:
        """`path`, if it holds this file."""
        try:
            content = path.read_bytes()
        except OSError as error:
            raise Unavailable(f"cannot read {path}: {error.strerror}; replace it with {self.url}") from None
        if hashlib.sha256(content).hexdigest() != self.sha256:
            raise InputError(f"{path} fails its checksum; replace it with {self.url}, or read it with data=file")
        return path
