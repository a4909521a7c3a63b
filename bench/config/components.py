"""Data sources, scenarios and methods with their values."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from bench.config.blueprint import Blueprint
from bench.config.composing import compose
from bench.config.fields import REQUIRED, parameters, resolve
from bench.config.presets import BUILDER, preset
from bench.config.sources import digest, file_digest
from bench.config.targets import Target, describe_error
from scenarios.errors import InputError


@dataclass(frozen=True)
class Component:
    """A data source, scenario or method, with the values that differ from its class's defaults.

    Attributes:
        apart: tells it from another in the same grid whose file has the same text, but has other neighbours.
    """

    name: str
    target: Target
    changes: Mapping[str, Any] = field(default_factory=dict)
    apart: str = ""

    @classmethod
    def choose(cls, group: str, choice: Any) -> "Component":
        """`presets.preset` says what `choice` may be."""
        (values,) = compose([(group, str(choice))])
        return cls(preset(group, str(choice)).name, Target.find(group, str(values.pop("_target_"))), values)

    @property
    def keys(self) -> list[str]:
        return [f"{self.target.group}.{name}" for name in parameters(self.target.load())]

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.target.load()) or "").partition("\n")[0]

    @property
    def defaults(self) -> dict[str, Any]:
        """By dotted key, what each is if nothing more sets it. A required key is left out."""
        values = {name: parameter.default for name, parameter in parameters(self.target.load()).items()}
        values |= self.changes
        return {f"{self.target.group}.{key}": value for key, value in values.items() if value is not REQUIRED}

    def with_values(self, values: Mapping[str, Any]) -> "Component":
        """`values` are by dotted key, such as `method.rank`."""
        return replace(
            self, changes={**self.changes, **{key.partition(".")[2]: value for key, value in values.items()}}
        )

    @cached_property
    def values(self) -> dict[str, Any]:
        """The resolved config."""
        return resolve(self.target.load(), self.changes, f"{self.target.group}.")

    @property
    def config(self) -> dict[str, Any]:
        """The name and the resolved values, by dotted key."""
        group = self.target.group
        return {group: self.name} | {f"{group}.{key}": value for key, value in self.values.items()}

    def node(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """`values` under a `_target_` that `hydra.utils.instantiate` can build."""
        target = self.target
        if target.is_importable:
            return {"_target_": f"{target.module}.{target.name}", **values}
        return {"_target_": BUILDER, "_args_": [target.group, target.reference], "_name_": self.name, **values}

    @cached_property
    def identity(self) -> str:
        """A digest of the config, the class's own module, and the content of the files that the config names."""
        named = [value for key, value in self.values.items() if value and (key == "path" or key.endswith("_path"))]
        files = [part for value in named if (path := Path(value).expanduser()).is_file() for part in _parts(path)]
        return digest(
            self.target.name, self.apart, self.target.version, self.values, [file_digest(file) for file in files]
        )

    @property
    def blueprint(self) -> Blueprint:
        return Blueprint(self.target, self.values)

    @cached_property
    def folder(self) -> Path | None:
        return self.blueprint.folder

    def build(self) -> Any:
        blueprint = self.blueprint
        try:
            return blueprint.build()
        except Exception as error:
            raise InputError(f"{self.target.group}={self.name}: {describe_error(error)}") from error


def _parts(path: Path) -> list[Path]:
    # Imported late, since the formats need NumPy and most commands name no file.
    from scenarios.formats import files_of

    return files_of(path)
