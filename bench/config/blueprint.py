"""What a worker needs to make a method."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.config.sources import digest
from bench.config.targets import Target


@dataclass(frozen=True)
class Blueprint:
    """A class, and the values to make it with."""

    target: Target
    values: Mapping[str, Any]

    @property
    def targets(self) -> list[Target]:
        """All the code that it is made of."""
        return [self.target]

    @property
    def owner(self) -> str:
        """Tells apart users' methods, which never share a process; empty for a built-in one."""
        own = [(target.reference, target.version) for target in self.targets if not target.built_in]
        return digest(own) if own else ""

    @property
    def folder(self) -> Path | None:
        """Where the user's own code lies."""
        return next(filter(None, (target.folder for target in self.targets)), None)

    @property
    def paths(self) -> list[Any]:
        """The values that may name files. A built-in class calls such a key `path`; a user's may call it anything."""
        is_open = self.owner or getattr(self.target.load(), "runs_apart", False)
        return [value for key, value in self.values.items() if is_open or key.endswith("path")]

    def build(self) -> Any:
        return self.target.load()(**self.values)
