"""KEY=VALUE arguments in Hydra's grammar, read and written."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, QuotedString, RangeSweep
from hydra.errors import HydraException

from bench.config import folders
from bench.config.folders import GROUPS
from bench.config.hydra_refusals import refuse_hydra_key
from bench.config.interpolation import resolved
from bench.config.presets import WRAPPERS, choices
from scenarios.errors import InputError, require

# Taken as typed: a comma or a bracket in one of these is part of the text.
_TEXT_KEYS = ("out", "name", "study", "tracking_uri", "scheduler")
# Several values of one of these are one list, and no sweep.
_LIST_KEYS = ("train_on", "also")
_LONGEST_SWEEP = 1_000_000


class Sweep(list[Any]):
    """Several values for one key, as opposed to one value that is a list."""


def parse(arguments: Iterable[str]) -> dict[str, Any]:
    """Each key's value or Sweep, with ${...} resolved among them."""
    return resolved(parse_unresolved(arguments))


def parse_unresolved(arguments: Iterable[str]) -> dict[str, Any]:
    """Of two arguments with one key, the later holds."""
    values = {}
    for argument in arguments:
        key, equals, text = argument.lstrip("+").partition("=")
        refuse_hydra_key(key.lstrip("~"))
        require(not key.startswith("~"), f"{argument} cannot delete a key here; leave it out, or write {key[1:]}=null")
        require(equals and key, f"'{argument}' is not KEY=VALUE; write it like method=irr or scenario.ratio=2")
        value = parse_value(key, text)
        values[key] = tuple(value) if key in _LIST_KEYS and isinstance(value, list) else value
    return values


def parse_after_out(arguments: Sequence[str]) -> dict[str, Any]:
    """As `parse`, for a command whose one bare argument is `out`."""
    bare = [argument for argument in arguments if "=" not in argument or Path(argument, "mlflow.db").is_file()][:1]
    return parse(f"out={argument}" if argument in bare else argument for argument in arguments)


def parse_value(key: str, text: str) -> Any:
    if key in _TEXT_KEYS and text.lower() == "null":
        return None
    names_file = key in (*GROUPS, *_LIST_KEYS) or key.endswith("path")
    if key in _TEXT_KEYS or (names_file and os.path.isfile(text)):  # noqa: PTH113 (it is false for over-long text)
        return text[1:-1] if re.fullmatch(r"'.*'|\".*\"", text) else text
    try:
        override = _parser().parse_override(f"key={text}")
    except HydraException:
        require(
            names_file, f"cannot read {key}={text}; write a list as [1,2], a sweep as 1,2 or range(1,3), and quote text"
        )
        return text
    if not override.is_sweep_override():
        return override.value()
    sweep = override.value()
    if isinstance(sweep, Glob):
        require(key in GROUPS, f"glob() chooses among data, scenarios or methods, so it cannot set {key}")
        return Sweep(sweep.filter([name for name in choices(key) if name not in WRAPPERS]))
    require(not override.is_interval_sweep(), f"{key}={text} has no steps; use range(start,stop,step)")
    if isinstance(sweep, RangeSweep):
        require(sweep.step, f"{key}={text} has a step of 0; give another")
        count = (float(sweep.stop or 0) - float(sweep.start or 0)) / sweep.step
        if count > _LONGEST_SWEEP:
            raise InputError(
                f"{key}={text} makes {count:,.0f} trials or more; no max_trials admits over {_LONGEST_SWEEP:,} "
                "values of one key, so narrow the range"
            )
    return Sweep(map(_unquoted, islice(override.sweep_iterator(), _LONGEST_SWEEP)))


def _unquoted(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_unquoted, value))
    if isinstance(value, dict):
        return {key: _unquoted(item) for key, item in value.items()}
    return value.text if isinstance(value, QuotedString) else value


def arguments(values: Mapping[str, Any]) -> list[str]:
    """The arguments that `parse` reads back as `values`."""
    return [f"{key}={_as_typed(value) if key in _TEXT_KEYS else spell(value)}" for key, value in values.items()]


def _as_typed(value: Any) -> str:
    if value is None:
        return "null"
    return f"'{value}'" if re.fullmatch(r"null|'.*'|\".*\"", str(value), re.IGNORECASE) else str(value)


def spell(value: Any) -> str:
    if isinstance(value, Sweep):
        return ",".join(map(spell, value)) if len(value) > 1 else f"choice({','.join(map(spell, value))})"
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


def command_line(*words: str) -> str:
    return shlex.join(["deblend-bench", words[0], *folders.flag(), *words[1:]])


@cache
def _parser() -> OverridesParser:
    return OverridesParser.create()
