"""Data sources, scenarios and methods by name: Hydra's groups, entry points and users' files."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from hydra import compose, initialize_config_dir
from omegaconf import OmegaConf

from bench.config.fields import parameters, resolve, unknown
from bench.config.sources import ROOT, digest, file_digest
from bench.config.targets import Target, describe_error
from bench.config.yaml_file import beside, read_mapping
from scenarios.errors import InputError, require

CONF = ROOT / "conf"
GROUPS = ("data", "scenario", "method")


@dataclass(frozen=True)
class Component:
    """A data source, scenario or method, with the values that differ from its class's defaults."""

    name: str
    target: Target
    changes: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def choose(cls, group: str, choice: Any) -> "Component":
        """`choice` is a built-in name, an entry point's, a Python file, or a YAML file with `_target_`."""
        choice = str(choice)
        if choice in _built_in(group):
            name, values = choice, dict(_compose(group, choice))
        elif choice in _installed(group):
            name, values = choice, {"_target_": _installed(group)[choice]}
        elif choice.endswith((".yaml", ".yml")):
            file = Path(choice).expanduser()
            name, values = file.stem, {key: beside(file, key, value) for key, value in read_mapping(file).items()}
            require("_target_" in values, f"{choice} needs a line '_target_: ...' that names the {group}'s class")
        elif choice.endswith(".py") or ".py:" in choice:
            name, values = Path(choice).name.replace(".py", ""), {"_target_": choice}
        else:
            raise unknown(group, choice, choices(group))
        return cls(name, Target.find(group, str(values.pop("_target_"))), values)

    @property
    def keys(self) -> list[str]:
        return [f"{self.target.group}.{name}" for name in parameters(self.target.load())]

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.target.load()) or "").partition("\n")[0]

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
        files = [path for value in named if (path := Path(value).expanduser()).is_file()]
        return digest(self.target.name, self.target.code, self.values, [file_digest(file) for file in files])

    def build(self) -> Any:
        values = self.values
        try:
            return self.target.load()(**values)
        except Exception as error:
            raise InputError(f"{self.target.group}={self.name}: {describe_error(error)}") from error


def choose_with_keys(group: str, keys: Mapping[str, Any]) -> Component:
    """The one component that `keys`, which must all be of `group`, describe."""
    require(not isinstance(keys[group], list), f"this command takes one {group}, not several")
    component = Component.choose(group, keys[group])
    for key in keys.keys() - {group, *component.keys}:
        raise unknown("key", key, [group, *component.keys])
    return component.with_values({key: value for key, value in keys.items() if key != group})


def choices(group: str) -> list[str]:
    return sorted({*_built_in(group), *_installed(group)})


@cache
def default_choices() -> dict[str, str]:
    return {group: name for entry in read_mapping(CONF / "config.yaml")["defaults"] for group, name in entry.items()}


def _built_in(group: str) -> list[str]:
    return [file.stem for file in (CONF / group).glob("*.yaml")]


@cache
def _installed(group: str) -> dict[str, str]:
    plural = {"method": "methods", "scenario": "scenarios"}.get(group, group)
    return {point.name: f"{point.module}:{point.attr or ''}" for point in entry_points(group=f"deblend_bench.{plural}")}


@cache
def _compose(group: str, name: str) -> Any:
    with initialize_config_dir(str(CONF), version_base="1.3"):
        return OmegaConf.to_container(compose(f"{group}/{name}")[group])
