"""Data sources, scenarios and methods with their values."""

import hashlib
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, get_origin

from bench.config.composing import compose
from bench.config.presets import BUILDER, preset
from bench.config.settings import TrainingKeys
from bench.identity.digests import digest, file_digest
from bench.keys import REQUIRED, is_plain, parameters, resolve
from bench.loading.adapters import learns
from bench.loading.blueprint import Blueprint
from bench.loading.targets import FUNCTION, Target, describe_error
from scenarios.data.gathers import TRAIN
from scenarios.errors import InputError, require, require_within

# The key of a method that holds the user's own parameters. Each of those is a key too, as in `method.parameters.gain`.
_OPEN = "parameters"
_given: ContextVar[dict[tuple[str, str], "Component"]] = ContextVar("given")


@contextmanager
def providing() -> Iterator[dict[tuple[str, str], "Component"]]:
    """Gives a dictionary for a Python caller's own choices, by group and name. They last as long as the block."""
    token = _given.set({})
    try:
        yield _given.get()
    finally:
        _given.reset(token)


def given_component(group: str, name: str) -> "Component | None":
    return _given.get({}).get((group, name))


def prefetch(named: Iterable[tuple[str, str]]) -> None:
    """Compose these groups and choices together, which is far quicker than choosing them one by one."""
    compose(choice for choice in dict.fromkeys(named) if not given_component(*choice))


@dataclass(frozen=True)
class Component:
    """A data source, scenario or method, with the values that differ from its class's defaults.

    Attributes:
        apart: tells it from another in the same grid whose file has the same text, but has other neighbours.
        spelling: the keys by which a command would choose it, where a Python caller gave it another name.
        tuned_on: the data on which `tune` chose its values.
        model: once a method that learns has been trained, the pickle of what its `fit` returned.
    """

    name: str
    target: Target
    changes: Mapping[str, Any] = field(default_factory=dict)
    apart: str = ""
    spelling: Mapping[str, Any] = field(default_factory=dict)
    tuned_on: tuple[str, ...] = ()
    model: bytes | None = field(default=None, repr=False)

    @classmethod
    def choose(cls, group: str, choice: Any) -> "Component":
        """`presets.preset` says what `choice` may be."""
        if given := given_component(group, str(choice)):
            return given
        (values,) = compose([(group, str(choice))])
        found, target = preset(group, str(choice)), Target.find(group, str(values.pop("_target_")))
        inherited = (name for base in found.bases if base != "_self_" for name in cls.choose(group, base).tuned_on)
        return cls(found.name, target, values, tuned_on=(*found.tuned_on, *inherited))

    @property
    def keys(self) -> list[str]:
        return [f"{self.target.group}.{name}" for name in parameters(self.target.load())]

    def takes(self, key: str) -> bool:
        """Whether a dotted key is one of its own."""
        group, _, rest = key.partition(".")
        name, _, inner = rest.partition(".")
        is_open = name == _OPEN and isinstance(self.defaults.get(f"{group}.{name}"), Mapping) if inner else True
        return group == self.target.group and name in parameters(self.target.load()) and is_open

    @property
    def learns(self) -> bool:
        return self.target.group == "method" and learns(self.target.load())

    @property
    def summary(self) -> str:
        return _first_line(self.target)

    @property
    def description(self) -> str:
        """As `summary`, but a user's denoiser speaks for the built-in loop around it."""
        return _first_line(next((target for target in self.blueprint.targets if not target.built_in), self.target))

    @property
    def defaults(self) -> dict[str, Any]:
        """By dotted key, what each is if nothing more sets it. A required key is left out."""
        values = {name: parameter.default for name, parameter in parameters(self.target.load()).items()}
        values |= self.changes
        return {f"{self.target.group}.{key}": value for key, value in values.items() if value is not REQUIRED}

    def with_values(self, values: Mapping[str, Any]) -> "Component":
        """`values` are by dotted key, such as `method.rank`."""
        changes = dict(self.changes)
        for key, value in values.items():
            name, _, inner = key.partition(".")[2].partition(".")
            if inner:
                value = {**changes.get(name, parameters(self.target.load())[name].default), inner: value}
            elif isinstance(value, str) and (function := given_component(FUNCTION, value)) and name == FUNCTION:
                value = function.target
            changes[name] = value
        return replace(self, changes=changes)

    @cached_property
    def values(self) -> dict[str, Any]:
        """The resolved config."""
        return resolve(self.target.load(), self.changes, f"{self.target.group}.")

    @property
    def config(self) -> dict[str, Any]:
        """The name and the resolved values, by dotted key."""
        group = self.target.group
        config = {group: self.name} | {f"{group}.{key}": _shown(value) for key, value in self.values.items()}
        if isinstance(own := self.values.get(_OPEN), Mapping):
            config |= {f"{group}.{_OPEN}.{key}": value for key, value in own.items()}
        return config

    def node(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """`values` under a `_target_` that `hydra.utils.instantiate` can build."""
        target = self.target
        if target.is_importable and not self._functions:
            return {"_target_": f"{target.module}.{target.name}", **values}
        return {"_target_": BUILDER, "_args_": [target.group, target.reference], "_name_": self.name, **values}

    @cached_property
    def identity(self) -> str:
        """A digest of the config and the class's own module. A file is known by its content, wherever it lies."""
        versions = [target.version for target in self.blueprint.targets]
        if self.model:
            versions.append(hashlib.sha256(self.model).hexdigest())
        values = {key: _shown(value) for key, value in self.values.items()}
        for key, value in self.values.items():
            if value and (key == "path" or key.endswith("_path")) and (path := Path(value).expanduser()).is_file():
                values[key] = [path.suffix.lower(), *map(file_digest, _parts(path))]
        return digest(self.target.name, self.apart, versions, values)

    @cached_property
    def blueprint(self) -> Blueprint:
        values = {name: value for name, value in self.values.items() if name in self.changes}
        for name in self._functions:
            if isinstance(values.get(name), str):
                values[name] = Target.find(FUNCTION, values[name])
        return Blueprint(self.target, values, self.model)

    @property
    def _functions(self) -> list[str]:
        """The keys that take a function, which a config gives as `file.py:name`."""
        return [name for name, one in parameters(self.target.load()).items() if get_origin(one.annotation) is Callable]

    @cached_property
    def folder(self) -> Path | None:
        return self.blueprint.folder

    def build(self) -> Any:
        blueprint = self.blueprint
        try:
            return blueprint.build()
        except Exception as error:
            raise InputError(f"{self.target.group}={self.name}: {describe_error(error)}") from error


def _first_line(target: Target) -> str:
    return (inspect.getdoc(target.load()) or "").partition("\n")[0]


def _shown(value: Any) -> Any:
    """A value for logs and labels. A default such as a function or a model is known by its kind, not its address."""
    if isinstance(value, Target):
        return str(value)
    return type(value).__name__ if not is_plain(value) and " at 0x" in repr(value) else value


def _parts(path: Path) -> list[Path]:
    # Imported late, since the formats need NumPy and most commands name no file.
    from scenarios.formats import files_of

    return files_of(path)


@dataclass(frozen=True)
class Training:
    """The data that `fit` gets examples of, each blended `blends` times in one pass."""

    data: tuple[Component, ...]
    blends: int

    @classmethod
    def of(cls, keys: TrainingKeys) -> "Training":
        names = TRAIN if keys.train_on is None else keys.train_on
        require(names, "train_on is empty; name data, as in train_on=mobil,viking")
        require_within(keys, "train_blends", 1, 1_000_000)
        prefetch(("data", name) for name in names)
        return cls(tuple(Component.choose("data", name) for name in names), keys.train_blends)

    @property
    def keys(self) -> dict[str, Any]:
        """As a trial's config logs them."""
        return {"train_on": tuple(data.name for data in self.data), "train_blends": self.blends}

    def model_key(self, method: Component) -> str:
        """Equal for two models only if their configs are."""
        # A model's pickle names its module.
        module = method.target.user_file.path.as_posix() if method.target.user_file else ""
        return digest(method.identity, module, [data.identity for data in self.data], self.blends)
