"""The choices of data, scenario and method, as they are written. Nothing is imported to find them."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, NamedTuple

from bench.config import folders
from bench.config.yaml_file import beside, read_mapping
from bench.keys import unknown
from scenarios.data.named import NAMED
from scenarios.errors import require
from scenarios.text import read_text

# The `_target_` of what Hydra cannot import by itself: a function, or anything in a user's file.
BUILDER = "bench.build"
# How a file that `tune` wrote begins each of the comments that name the data which it searched on.
TUNED_ON = "# Tuned on: "
# These methods run one of the user's, and are nothing without it.
WRAPPERS = ("denoiser", "estimate", "program")


class Preset(NamedTuple):
    """One choice.

    Attributes:
        values: its `_target_`, and the keys that it sets.
        bases: Hydra's `defaults` list: other choices of the group to start from, and `_self_`.
        in_conf: whether it is a file in conf/, which Hydra reads by itself.
        tuned_on: the data on which `tune` chose its values.
    """

    name: str
    values: dict[str, Any]
    bases: tuple[str, ...] = ()
    in_conf: bool = False
    tuned_on: tuple[str, ...] = ()


def preset(group: str, choice: str) -> Preset:
    """`choice` is a built-in name, an entry point's, a YAML or Python file, or `package.module:Name`."""
    file = folders.find(group, choice)
    if group == "data" and choice in NAMED:
        require(not file, f"{file} has the name of a built-in data, and results could not tell them apart; rename it")
        return Preset(choice, {"_target_": NAMED[choice].target, "name": NAMED[choice].survey})
    if file:
        return _read(group, choice, file)
    if choice in _installed(group):
        return Preset(choice, {"_target_": _installed(group)[choice]})
    if choice.endswith((".yaml", ".yml")):
        return _read(group, Path(choice).stem, Path(choice).expanduser())
    if choice.endswith(".py") or ".py:" in choice:
        name = Path(choice).name.replace(".py", "")
        if group == "method" and _is_denoiser(choice):
            return Preset(name, {"_target_": "methods.denoiser.Denoiser", "function": choice})
        return Preset(name, {"_target_": choice})
    if re.fullmatch(r"[\w.]+:\w+", choice):
        return Preset(choice.partition(":")[2], {"_target_": choice})
    raise unknown(group, choice, choices(group))


def choices(group: str) -> list[str]:
    """The names that `group=` takes."""
    return sorted({*folders.names(group), *_installed(group), *(NAMED if group == "data" else ())})


@cache
def default_choices() -> dict[str, str]:
    entries = read_mapping(folders.CONF / "config.yaml")["defaults"]
    return {group: name for entry in entries if isinstance(entry, dict) for group, name in entry.items()}


def unwrapped(node: Mapping[str, Any]) -> dict[str, Any]:
    """A group as `--cfg job` prints it, with the real target in place of BUILDER."""
    values = {key: value for key, value in node.items() if key not in ("_args_", "_name_")}
    if node.get("_target_") == BUILDER and node.get("_args_"):
        values["_target_"] = node["_args_"][-1]
    return values


def _is_denoiser(choice: str) -> bool:
    """Whether a Python file offers `denoise(gather, …)`, and no method of another form."""
    file, _, name = choice.rpartition(".py")
    try:
        text = Path(f"{file}.py").expanduser().read_text(errors="replace")
    except OSError:
        return False
    has_another = name != ":denoise" and (name or re.search(r"def (deblend|fit)\(|^method *=", text, re.MULTILINE))
    return bool(re.search(r"^def denoise\(\s*gather\b", text, re.MULTILINE)) and not has_another


@cache
def _installed(group: str) -> dict[str, str]:
    plural = {"method": "methods", "scenario": "scenarios"}.get(group, group)
    return {point.name: f"{point.module}:{point.attr or ''}" for point in entry_points(group=f"deblend_bench.{plural}")}


def _read(group: str, name: str, file: Path) -> Preset:
    values = {key: beside(file, key, value) for key, value in unwrapped(read_mapping(file)).items()}
    listed = values.pop("defaults", None) or []
    advice = f"{file}: defaults must list other {group} choices by name, one to a line"
    require(isinstance(listed, list), advice)
    bases = tuple(base for base in listed if not str(base).startswith("/fields/"))
    require(all(base == "_self_" or base in choices(group) for base in bases), advice)
    tuned_on = re.findall(f"^{TUNED_ON}(.+)", read_text(file), re.MULTILINE)
    return Preset(name, values, bases, file.parent == folders.CONF / group, tuple(name.strip() for name in tuned_on))
