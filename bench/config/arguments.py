"""A Python caller's keys, functions, instances and arrays, as the words of a command."""

import dataclasses
import os
from collections.abc import Container, Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from bench.config import overrides
from bench.config.application import is_composed, keys_of
from bench.config.components import Component, providing
from bench.config.fields import is_plain, parameters
from bench.config.folders import GROUPS, searching
from bench.config.presets import choices, preset
from bench.config.targets import FUNCTION, Target
from scenarios.errors import require

Given: TypeAlias = MutableMapping[tuple[str, str], Component]
# The group of the objects that each key takes.
_GROUP_OF = {group: group for group in GROUPS} | {"train_on": "data", "also": "method", "method.function": FUNCTION}


@contextmanager
def as_words(
    arguments: Sequence[str | Mapping[str, Any]],
    config_dir: str | os.PathLike[str] | None = None,
    unswept: Container[str] = (),
) -> Iterator[list[str]]:
    """Each object is given a name, which is a choice of its group while the block lasts.

    Args:
        unswept: keys whose list is one value, and not a sweep.
    """
    with searching(config_dir), providing() as given:
        words = []
        for argument in arguments:
            if isinstance(argument, str):
                words.append(argument)
            elif is_composed(argument):
                words += overrides.arguments(keys_of(argument))
            else:
                words += overrides.arguments(
                    {key: _value(given, key, value, key in unswept) for key, value in argument.items()}
                )
        yield words


def _value(given: Given, key: str, value: Any, as_one: bool) -> Any:
    group = _GROUP_OF.get(key)
    if group is None or value is None:
        if isinstance(value, list | range | np.ndarray):
            return tuple(value) if as_one else overrides.Sweep(value)
        return value
    if type(value) is dict or (isinstance(value, Mapping) and not callable(value)):
        return overrides.Sweep(_choice(given, group, one, str(name)) for name, one in value.items())
    is_names = isinstance(value, np.ndarray) and value.dtype.kind in "UO"
    if is_names or type(value) in (list, tuple):
        return overrides.Sweep(_choice(given, group, one) for one in value)
    return _choice(given, group, value)


def _choice(given: Given, group: str, value: Any, name: str | None = None) -> str:
    """The word that chooses `value`."""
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
