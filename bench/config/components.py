"""Data sources, scenarios and methods by name: Hydra's groups, entry points and users' files."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from bench.config import folders
from bench.config.fields import REQUIRED, parameters, resolve, unknown
from bench.config.folders import CONF
from bench.config.interpolation import Interpolation, is_interpolated
from bench.config.sources import digest, file_digest
from bench.config.targets import Target, describe_error
from bench.config.yaml_file import beside, read_mapping
from scenarios.errors import InputError, require


@dataclass(frozen=True)
class Component:
    """A data source, scenario or method, with the values that differ from its class's defaults."""

    name: str
    target: Target
    changes: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def choose(cls, group: str, choice: Any) -> "Component":
        """`choice` is a built-in name, an entry point's, a Python file, or a YAML file with `_target_`."""
        name, values = preset(group, str(choice))
        return cls(name, Target.find(group, str(values.pop("_target_"))), values)

    @property
    def keys(self) -> list[str]:
        return [f"{self.target.group}.{name}" for name in parameters(self.target.load())]

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.target.load()) or "").partition("\n")[0]

    @property
    def references(self) -> dict[str, Any]:
        """By dotted key, the values that hold a ${...}."""
        return {f"{self.target.group}.{key}": value for key, value in self.changes.items() if is_interpolated(value)}

    def default(self, key: str) -> Any:
        """What a dotted key is if nothing more sets it."""
        name = key.partition(".")[2]
        if key not in self.keys:
            raise unknown("key in ${...}:", key, self.keys)
        value = self.changes.get(name, parameters(self.target.load())[name].default)
        require(value is not REQUIRED, f"{key} has no default; set {key}=...")
        return value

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

    @cached_property
    def identity(self) -> str:
        """A digest of the config, the code, and the content of the files that the config names."""
        named = [value for key, value in self.values.items() if value and (key == "path" or key.endswith("_path"))]
        files = [part for value in named if (path := Path(value).expanduser()).is_file() for part in _parts(path)]
        return digest(self.target.name, self.target.code, self.values, [file_digest(file) for file in files])

    def build(self) -> Any:
        values = self.values
        try:
            return self.target.load()(**values)
        except Exception as error:
            raise InputError(f"{self.target.group}={self.name}: {describe_error(error)}") from error


def preset(group: str, choice: str) -> tuple[str, dict[str, Any]]:
    """A choice's name, and its `_target_` with the values that it sets. Nothing is imported."""
    if file := folders.find(group, choice):
        return choice, _read_preset(group, file)
    if choice in _installed(group):
        return choice, {"_target_": _installed(group)[choice]}
    if choice.endswith((".yaml", ".yml")):
        return Path(choice).stem, _read_preset(group, Path(choice).expanduser())
    if choice.endswith(".py") or ".py:" in choice:
        return Path(choice).name.replace(".py", ""), {"_target_": choice}
    raise unknown(group, choice, choices(group))


def choose_with_keys(group: str, keys: Mapping[str, Any]) -> Component:
    """The one component that `keys`, which must all be of `group`, describe."""
    require(not isinstance(keys[group], list), f"this command takes one {group}, not several")
    component = Component.choose(group, keys[group])
    for key in keys.keys() - {group, *component.keys}:
        raise unknown("key", key, [group, *component.keys])
    values = Interpolation({**component.references, **keys}, component.default).all()
    return component.with_values({key: value for key, value in values.items() if key != group})


def choices(group: str) -> list[str]:
    return sorted({*folders.names(group), *_installed(group)})


@cache
def default_choices() -> dict[str, str]:
    return {group: name for entry in read_mapping(CONF / "config.yaml")["defaults"] for group, name in entry.items()}


def _parts(path: Path) -> list[Path]:
    # Imported late, since the formats need NumPy and most commands name no file.
    from scenarios.formats import files_of

    return files_of(path)


@cache
def _installed(group: str) -> dict[str, str]:
    plural = {"method": "methods", "scenario": "scenarios"}.get(group, group)
    return {point.name: f"{point.module}:{point.attr or ''}" for point in entry_points(group=f"deblend_bench.{plural}")}


def _read_preset(group: str, file: Path, within: tuple[Path, ...] = ()) -> dict[str, Any]:
    """Hydra's `defaults` list names other choices of the group to start from."""
    require(file not in within, f"the defaults of {file} lead back to it; name another {group} there")
    own = {key: beside(file, key, value) for key, value in read_mapping(file).items()}
    bases, values = own.pop("defaults", None) or [], dict[str, Any]()
    for base in [*bases, *["_self_"] * ("_self_" not in bases)] if isinstance(bases, list) else [None]:
        found = folders.find(group, base) if isinstance(base, str) else None
        require(found or base == "_self_", f"{file}: defaults must list other {group} choices by name, one to a line")
        values |= _read_preset(group, found, (*within, file)) if found else own
    require(within or "_target_" in values, f"{file} needs a line '_target_: ...' that names the {group}'s class")
    return values
