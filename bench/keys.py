"""Config keys: a class's parameters as keys, their values as text, and what a mistyped name was meant to be."""

import dataclasses
import difflib
import inspect
import math
import os
import re
import types
from collections.abc import Callable, Container, Iterable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar, Union, get_args, get_origin, get_type_hints

from scenarios.errors import InputError

Config = TypeVar("Config")
# The keys of a command, with a value or a Sweep each. A ${...} among them is not resolved yet.
Keys: TypeAlias = Mapping[str, Any]
REQUIRED = inspect.Parameter.empty
_QUOTED_NUMBER = re.compile(r"[-+]?([0-9]{1,30}\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_KINDS: dict[Any, str] = {
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    str: "text",
    types.NoneType: "null",
}


class Sweep(list[Any]):
    """Several values for one key, as opposed to one value that is a list. `typed` is how a user wrote them."""

    typed = ""


class Unknown(InputError):
    """A name that is none of the options, such as a mistyped key."""

    name = ""


class Parameter(NamedTuple):
    annotation: Any
    default: Any


@cache
def parameters(target: Callable[..., Any]) -> dict[str, Parameter]:
    """What a class or function takes by name."""
    plain_class = inspect.isclass(target) and not dataclasses.is_dataclass(target)
    try:
        hints = get_type_hints(inspect.getattr_static(target, "__init__") if plain_class else target)
    except (NameError, TypeError):
        hints = {}
    fields = dataclasses.fields(target) if dataclasses.is_dataclass(target) else ()
    made = {field.name: field.default_factory() for field in fields if callable(field.default_factory)}
    return {
        name: Parameter(hints.get(name, Any), made.get(name, parameter.default))
        for name, parameter in inspect.signature(target).parameters.items()
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def resolve(target: Callable[..., Any], values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Every parameter of `target`: `values` converted to the declared types, and defaults for the rest."""
    known = parameters(target)
    for name in values.keys() - known.keys():
        raise unknown("key", prefix + name, [prefix + option for option in known])
    resolved = {}
    for name, (annotation, default) in known.items():
        if name in values:
            try:
                resolved[name] = _convert(values[name], annotation)
            except (TypeError, OverflowError):
                raise InputError(f"{prefix}{name} must be {_describe(annotation)}, not {values[name]!r}") from None
        elif default is REQUIRED:
            raise InputError(f"{prefix}{name} has no default; set {prefix}{name}=...")
        else:
            resolved[name] = default
    return resolved


def build(target: Callable[..., Config], values: Mapping[str, Any]) -> Config:
    return target(**resolve(target, values))


def split(keys: Keys, names: Container[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keys that are among `names` or in one of those groups, and the others."""
    own = {key: value for key, value in keys.items() if key.partition(".")[0] in names}
    return own, {key: value for key, value in keys.items() if key not in own}


def is_plain(value: Any) -> bool:
    """Whether a config file could hold this value."""
    if isinstance(value, Mapping):
        return all(map(is_plain, [*value, *value.values()]))
    if isinstance(value, list | tuple):
        return all(map(is_plain, value))
    return value is REQUIRED or value is None or type(value) in (bool, int, float, str)


def spell(value: Any) -> str:
    """A value in Hydra's grammar."""
    if isinstance(value, Sweep):
        listed = ",".join(map(spell, value))
        return value.typed or (listed if len(value) > 1 else f"choice({listed})")
    if isinstance(value, list | tuple):
        return f"[{','.join(map(spell, value))}]"
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{key}:{spell(item)}" for key, item in value.items()) + "}"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, str | os.PathLike):
        text = str(value)
        plain = re.fullmatch(r"(?!(true|false|null|inf|nan)$)([a-z_/]|\.\.?/)[\w./-]*", text, re.IGNORECASE | re.ASCII)
        return text if plain else "'" + text.replace("'", "\\'") + "'"
    return str(value)


def unknown(kind: str, name: str, options: Iterable[str]) -> Unknown:
    """The error for a mistyped name, with its near matches, or all the options if none is near."""
    options = sorted(set(options))
    by_last_part = [option for option in options if option.rpartition(".")[2] == name.rpartition(".")[2]]
    near = by_last_part or difflib.get_close_matches(name.lower(), options, cutoff=0.7)
    listed = f"Choose from: {', '.join(options)}" if options else "There are none."
    error = Unknown(f"unknown {kind} '{name}'. " + (f"Did you mean {' or '.join(near)}?" if near else listed))
    error.name = name
    return error


def _convert(value: Any, annotation: Any) -> Any:
    origin, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if origin in (Union, types.UnionType):
        # A value keeps its own type where it may. Otherwise text comes last, since any number would pass as text.
        for option in sorted(arguments, key=lambda option: (option is str) != isinstance(value, str)):
            try:
                return _convert(value, option)
            except TypeError:
                continue
        raise TypeError
    if origin in (int, float) and isinstance(value, str) and _QUOTED_NUMBER.fullmatch(value):
        value = int(value) if value.isdigit() else float(value)
    if annotation == tuple[str, ...] and isinstance(value, str):
        value = [value]
    if origin is Literal:
        fits = value in arguments
    elif origin in (tuple, list) and isinstance(value, tuple | list):
        fixed = origin is tuple and arguments and ... not in arguments
        kinds = arguments if fixed else (arguments or (Any,))[:1] * len(value)
        if len(kinds) == len(value):
            return origin(_convert(item, kind) for item, kind in zip(value, kinds, strict=True))
        fits = False
    elif origin in (int, float, str) and isinstance(value, int | float) and not isinstance(value, bool):
        if not math.isnan(value) and (origin is not int or value == int(value)):
            return origin(value)
        fits = False
    else:
        fits = type(value) is origin or origin not in (*_KINDS, tuple, list)
    if not fits:
        raise TypeError
    return value


def _describe(annotation: Any) -> str:
    origin, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if origin in (Union, types.UnionType):
        return " or ".join(map(_describe, arguments))
    if origin is Literal:
        return "one of " + ", ".join(map(str, arguments))
    if origin is tuple and arguments and ... not in arguments:
        return f"a list of {len(arguments)} in brackets"
    return _KINDS.get(origin, "a list in brackets, like [1,2]")
