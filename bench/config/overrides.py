"""KEY=VALUE words in Hydra's grammar, read and written. Past the command line, keys are mappings."""

import os
import re
import shlex
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, QuotedString, RangeSweep
from hydra.errors import HydraException

from bench.config import folders
from bench.config.folders import GROUPS
from bench.config.hydra_refusals import refuse_hydra_key
from bench.config.presets import WRAPPERS, choices
from bench.keys import Keys, Sweep, spell
from scenarios.errors import InputError, require

# Taken as typed: a comma or a bracket in one of these is part of the text.
_TEXT_KEYS = ("out", "name", "study", "tracking_uri", "scheduler")
# Several values of one of these are one list, and no sweep.
LIST_KEYS = ("train_on", "also", "metrics")
_LONGEST_SWEEP = 1_000_000


def parse(words: Iterable[str], bare: str = "") -> dict[str, Any]:
    """Each key's value or Sweep. Of two words with one key, the later holds.

    Args:
        bare: the key of a word that is only a value, such as a folder.
    """
    keys: dict[str, Any] = {}
    for word in words:
        if bare and ("=" not in word or os.path.exists(word)):  # noqa: PTH110 (it is false for over-long text)
            require(bare not in keys, f"give one {bare}, and not both {keys.get(bare)} and {word}")
            word = f"{bare}={word}"
        key, equals, text = word.partition("=")
        name = checked_key(key)
        require(equals and name, f"'{word}' is not KEY=VALUE; write it like method=irr or scenario.ratio=2")
        value = parse_value(name, text)
        keys[name] = (*keys.get(name, ()), *value) if name == "beside" else value
    return keys


def checked_key(key: str) -> str:
    """Without the + by which Hydra adds a key."""
    key = key.lstrip("+")
    refuse_hydra_key(key.lstrip("~"))
    require(not key.startswith("~"), f"{key} cannot delete a key here; leave it out, or write {key[1:]}=null")
    return key


def parse_value(key: str, text: str) -> Any:
    if key == "beside":
        files = [text] if os.path.isfile(text) else text.strip("[]").split(",")  # noqa: PTH113
        return tuple(file.strip("'\"") for file in files)
    value = _parsed(key, text)
    if isinstance(value, Sweep):
        value.typed = text
    return tuple(value) if key in LIST_KEYS and isinstance(value, list) else value


def _parsed(key: str, text: str) -> Any:
    if key in _TEXT_KEYS and text.lower() == "null":
        return None
    names_file = key in (*GROUPS, *LIST_KEYS) or key.endswith("path")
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
    """The words that `parse` reads back as `values`."""
    return [f"{key}={_as_typed(value) if key in _TEXT_KEYS else spell(value)}" for key, value in values.items()]


def _as_typed(value: Any) -> str:
    if value is None:
        return "null"
    return f"'{value}'" if re.fullmatch(r"null|'.*'|\".*\"", str(value), re.IGNORECASE) else str(value)


def command_line(command: str, keys: Keys, *words: str) -> str:
    """What to type to give a command these keys, after its other `words`."""
    return shlex.join(["deblend-bench", command, *folders.flag(), *words, *arguments(keys)])


@cache
def _parser() -> OverridesParser:
    return OverridesParser.create()


@contextmanager
def read_command(line: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """The command and the keys of a `command_line`. Its --config-dir is searched while the block lasts."""
    _, command, *words = shlex.split(line)
    folder, words = (words[1], words[2:]) if words[:1] == ["--config-dir"] else (None, words)
    with folders.searching(folder):
        yield command, parse(word for word in words if word != "-m")
