"""The folder OUT/NAME, and what was last published in it."""

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from scenarios.paths import file_lock, write_whole

# Lists what was published last, so that a figure of an earlier grid is removed and a user's own file never is.
_MANIFEST = ".published.json"
# What those files were made from, so that they need not be made again.
_RECORD = ".inputs.json"


class ReportFolder:
    """`record` is what the last `replace` was given to remember."""

    def __init__(self, out: Path, name: str) -> None:
        # MLflow's UI can give an experiment any name.
        self.path = out / re.sub(r"^(?=\.|mlflow\.db|mlartifacts)|[/\\\x00-\x1f]", "_", name)
        self.record: dict[str, Any] = self._json(_RECORD) or {}

    def kept(self, *names: str) -> dict[str, bytes] | None:
        """These files, if all are there as they were published."""
        with suppress(OSError, KeyError):
            files = {name: (self.path / name).read_bytes() for name in names}
            if all(_digest(content) == self.record["files"][name] for name, content in files.items()):
                return files
        return None

    def replace(self, files: Mapping[str, bytes], record: Mapping[str, Any]) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        self.record = {**record, "files": {name: _digest(content) for name, content in files.items()}}
        notes = {_MANIFEST: json.dumps(list(files)).encode(), _RECORD: json.dumps(self.record).encode()}
        with file_lock(self.path / ".lock"):
            earlier = self._json(_MANIFEST) or []
            for name, content in {**files, **notes}.items():
                write_whole(self.path / name, content)
            for name in set(earlier) - files.keys():
                (self.path / Path(name).name).unlink(missing_ok=True)

    def _json(self, name: str) -> Any:
        with suppress(OSError, ValueError):
            return json.loads((self.path / name).read_bytes())
        return None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
