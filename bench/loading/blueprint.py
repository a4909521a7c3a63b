"""What a worker needs to make a method, whatever its form."""

import os
import pickle
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench.identity.digests import digest
from bench.identity.watching import Watch
from bench.keys import is_plain, parameters
from bench.loading.targets import Target


@dataclass(frozen=True)
class Blueprint:
    """A class, and the values to make it with.

    Attributes:
        values: those that were set. One that is a Target stands for the function that it loads.
        model: for a method that learns, the pickle of what its `fit` returned.
    """

    target: Target
    values: Mapping[str, Any]
    model: bytes | None = field(default=None, repr=False)

    @property
    def targets(self) -> list[Target]:
        """All the code that it is made of."""
        return [self.target, *(value for value in self.values.values() if isinstance(value, Target))]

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
    def runs_apart(self) -> bool:
        """Whether it is another program, of which nothing stays in memory from one trial to the next."""
        return bool(getattr(self.target.load(), "runs_apart", False))

    @property
    def starts_processes(self) -> bool:
        """Whether it may, so that their memory must be counted too."""
        return bool(self.owner) or self.runs_apart

    @property
    def paths(self) -> list[Any]:
        """The values that may name files. A built-in class calls such a key `path`; a user's may call it anything."""
        values = {name: parameter.default for name, parameter in parameters(self.target.load()).items()}
        values = {
            key: value
            for key, value in (values | dict(self.values)).items()
            if is_plain(value) or isinstance(value, Path)
        }
        if not self.starts_processes:
            return [value for key, value in values.items() if key.endswith("path")]
        named = [value for key, value in values.items() if key not in ("trained_on", "depends_on")]
        return named + [target.held.files for target in self.targets if target.held]

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """For running what it builds; see `Target.in_place`."""
        with ExitStack() as stack:
            for target in self.targets:
                stack.enter_context(target.in_place())
            yield

    def rewind(self) -> None:
        """Put back the random numbers that its files seeded as they were imported."""
        for running in filter(None, (target.running for target in self.targets)):
            running.rewind()

    def build(self) -> Any:
        maker = self.target.load()
        values = {key: value.load() if isinstance(value, Target) else value for key, value in self.values.items()}
        with self.in_place():
            return pickle.loads(self.model) if self.model else maker(**values)

    def build_watched(self, watch: Watch) -> Any:
        """`build`, and tell `watch` of the files that its values name and that it declares."""
        made = self.build()
        with self.in_place():
            watch.name(self.paths, declared_by(made))
        return made


def declared_by(made: Any) -> list[Any]:
    """Its `depends_on`, which may be one name or several."""
    declared = getattr(made, "depends_on", ())
    return [declared] if isinstance(declared, str | os.PathLike) else list(declared)
