"""A Python caller's values, functions, instances and arrays, as keys."""

import dataclasses
import os
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from bench.config import overrides
from bench.config.application import is_composed, keys_of
from bench.config.components import Component, providing
from bench.config.folders import GROUPS, searching
from bench.config.presets import choices, preset
from bench.keys import Sweep, is_plain, parameters
from bench.loading.targets import FUNCTION, Target
from scenarios.errors import require

Given: TypeAlias = MutableMapping[tuple[str, str], Component]
# The group of the objects that each key takes.
_GROUP_OF = {group: group for group in GROUPS} | {"train_on": "data", "also": "method"}
_GROUP_OF |= dict.fromkeys(("method.function", "metrics"), FUNCTION)
# A list for one of these is one value.
_UNSWEPT = (*overrides.LIST_KEYS, "between", "beside", "velocities")


@contextmanager
def as_keys(
    arguments: Sequence[str | Mapping[str, Any]], config_dir: str | os.PathLike[str] | None = None
) -> Iterator[dict[str, Any]]:
    """Each object is given a name, which is a choice of its group while the block lasts."""
    with searching(config_dir), providing() as given:
        keys: dict[str, Any] = {}
        for argument in arguments:
            if isinstance(argument, str):
                keys |= overrides.parse([argument])
            elif is_composed(argument):
                keys |= keys_of(argument)
            else:
                named = {overrides.checked_key(key): value for key, value in argument.items()}
                for key, value in named.items():
                    value = _value(given, key, value)
                    keys[key] = tuple(value) if key in _UNSWEPT and isinstance(value, list) else value
        yield keys


def _plain(value: Any) -> Any:
    """With Python's own numbers for NumPy's, text for paths, and lists for tuples."""
    if isinstance(value, np.floating):
        return float(str(value))  # A float32 of 0.1 means 0.1.
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, list | tuple | range | np.ndarray):
        return list(map(_plain, value))
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _value(given: Given, key: str, value: Any) -> Any:
    group = _GROUP_OF.get(key)
    if group is None or value is None:
        return Sweep(_plain(value)) if isinstance(value, list | range | np.ndarray) else _plain(value)
    if type(value) is dict or (isinstance(value, Mapping) and not callable(value)):
        return Sweep(_choice(given, group, one, str(name)) for name, one in value.items())
    is_names = isinstance(value, np.ndarray) and value.dtype.kind in "UO"
    if is_names or type(value) in (list, tuple):
        return Sweep(_choice(given, group, one) for one in value)
    return _choice(given, group, value)


def _choice(given: Given, group: str, value: Any, name: str | None = None) -> str:
    """The name that chooses `value`."""
    require(
        not isinstance(value, np.ndarray),
        "an array does not say how it was sampled; give scenarios.Survey.from_array(array, dt=0.004)",
    )
    if isinstance(value, str | os.PathLike):
        word = str(os.fspath(value))
        if name in (None, word):
            return word
        component = dataclasses.replace(Component.choose(group, word), spelling={group: word})
    else:
        component = _built_in(group, value) or Component(_called(value), Target.holding(group, _called(value), value))
    taken = {other for own, other in given if own == group} | set(choices(group))
    if name is None:
        if len(component.spelling) == 1:
            return component.name
        name = next(one for one in _numbered(component.name) if one not in taken)
    require(
        name not in taken and name.strip(),
        f"the name '{name}' is taken by another {group}, and results could not tell them apart; choose another",
    )
    given[group, name] = dataclasses.replace(component, name=name)
    return name


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}_{number}" for number in count(2))


def _called(value: Any) -> str:
    value = getattr(value, "func", value)
    return str(getattr(value, "__name__", type(value).__name__)).strip("<>")


def _built_in(group: str, value: Any) -> Component | None:
    """An instance of one of our own classes is that choice with some keys set, and shares its trials."""
    kind = type(value)
    if not (dataclasses.is_dataclass(kind) and kind.__module__.startswith(("methods.", "scenarios."))):
        return None
    for name in choices(group):
        values = preset(group, name).values
        if len(values) == 1 and str(values["_target_"]).endswith(f".{kind.__name__}"):
            component, fields = Component.choose(group, name), parameters(kind)
            own = {key: getattr(value, key) for key in fields}
            if component.target.load() is kind and is_plain(own):
                changes = {f"{group}.{key}": one for key, one in own.items() if one != fields[key].default}
                words = [word.partition(".")[2] for word in overrides.arguments(changes)]
                return dataclasses.replace(
                    component.with_values(changes), name=" ".join([name, *words]), spelling={group: name, **changes}
                )
    return None
