"""A file in a public repository, pinned by commit and hash, and fetched once."""

import hashlib
import os
import time
from dataclasses import dataclass
from pathlib import Path

from scenarios.errors import InputError, Unavailable
from scenarios.paths import describe_os_error

HOST = "https://raw.githubusercontent.com"
_VARIABLE = "DEBLEND_BENCH_DATA"
_TIMEOUT_SECONDS = 15
# Seconds before each further try. A server may ask for a longer wait, up to the last of these.
WAITS = (1.0, 3.0, 9.0)
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


@dataclass(frozen=True)
class PublicFile:
    """`name` is what the file is called here; `repository` is GitHub's owner/name, and `path` lies within it."""

    name: str
    repository: str
    path: str
    commit: str
    sha256: str
    kilobytes: int = 0

    @property
    def url(self) -> str:
        return f"{HOST}/{self.repository}/{self.commit}/{self.path}"

    @property
    def is_here(self) -> bool:
        """Whether `fetch` would find it without a download."""
        return any((folder / self.name).is_file() for folder in _folders())

    def fetch(self) -> Path:
        """The checked file: from the folder that DEBLEND_BENCH_DATA names, or else the cache, or else its source."""
        import pooch  # Slow to import, and `list` imports every data source.

        folder, cache = _folders()
        own = folder / self.name
        if folder != cache and own.is_file():
            # pooch would replace a file that fails its check, and this one is the user's.
            return self.checked(own)
        download, tries = pooch.HTTPDownloader(chunk_size=2**16, timeout=_TIMEOUT_SECONDS), 0
        while True:
            tries += 1
            try:
                # pooch would make the folder too, but fails if another download has just made it.
                (cache / self.name).parent.mkdir(parents=True, exist_ok=True)
                return Path(pooch.retrieve(self.url, f"sha256:{self.sha256}", self.name, cache, downloader=download))
            except (OSError, ValueError) as error:
                cause, wait = _cause_and_wait(error)
            if wait is None or tries > len(WAITS):
                raise Unavailable(
                    f"cannot fetch {self.name} ({cause}{f', after {tries} tries' * (tries > 1)}). Download {self.url} "
                    f"and save it as {own}, or set {_VARIABLE} to a folder that holds {self.name}"
                )
            time.sleep(min(max(wait, WAITS[tries - 1]), WAITS[-1]))

    def checked(self, path: Path) -> Path:
        """`path`, if it holds this file."""
        try:
            content = path.read_bytes()
        except OSError as error:
            raise Unavailable(f"cannot read {path}: {error.strerror}; replace it with {self.url}") from None
        if hashlib.sha256(content).hexdigest() != self.sha256:
            raise InputError(f"{path} fails its checksum; replace it with {self.url}, or read it with data=file")
        return path


def _folders() -> tuple[Path, Path]:
    """The user's own, or else the cache; and the cache."""
    import pooch

    cache = Path(pooch.os_cache("deblend-bench"))
    return Path(os.environ.get(_VARIABLE) or cache).expanduser(), cache


def _cause_and_wait(error: OSError | ValueError) -> tuple[str, float | None]:
    """Why a download failed, and the least seconds to wait before another try; None if that would fail too."""
    import requests

    if isinstance(error, requests.HTTPError) and (reply := error.response) is not None:
        asked = reply.headers.get("Retry-After", "")
        wait = float(asked) if asked.isdecimal() else 0
        cause = f"the server answers {reply.status_code} {reply.reason}".strip()
        return cause, wait if reply.status_code in _PASSING_STATUSES else None
    if isinstance(error, requests.exceptions.SSLError):
        return "no secure connection can be made; behind a proxy, name its certificate in REQUESTS_CA_BUNDLE", None
    # A machine with no network would otherwise wait for each of some thirty files.
    if isinstance(error, requests.ConnectionError) and error.args and hasattr(error.args[0], "reason"):
        return "the server cannot be reached", None
    if isinstance(error, requests.RequestException):
        return "the connection was cut or timed out", 0
    if isinstance(error, OSError):
        return describe_os_error(error), None
    return "the download fails its checksum", 0
