"""Every choice of data, scenario, method and study, with a line on each."""

import ast

from bench.config import folders
from bench.config.components import Component
from bench.config.overrides import arguments
from bench.config.presets import choices, preset
from bench.config.study import Study
from bench.identity.code import ROOT
from scenarios.data.named import LEVELLED, NAMED
from scenarios.errors import InputError


def entries() -> list[tuple[str, str, str]]:
    named = [(group, name) for group in folders.GROUPS for name in _in_order(group)]
    named += [("study", name) for name in folders.names("study")]
    return [(group, name, _summary(group, name)) for group, name in named]


def method_summary(name: str) -> str:
    """Empty for a name that is not among the choices."""
    return _summary("method", name) if name in choices("method") else ""


def _in_order(group: str) -> list[str]:
    """The data with a split come last, so as not to bury the others. One levelled gather stands for them all."""
    if group != "data":
        return choices(group)
    listed = sorted((name for name in NAMED if name not in LEVELLED), key=lambda name: NAMED[name].split == "test")
    return [*(name for name in choices(group) if name not in NAMED), *listed, next(iter(LEVELLED))]


def _summary(group: str, name: str) -> str:
    try:
        if group == "study":
            return " ".join(Study.find(name).description.split())
        if group == "data" and name in LEVELLED:
            return "Cut to its coherent part, gained and balanced. Every real gather and line has such a form."
        if group == "data" and name in NAMED:
            return NAMED[name].summary
        values = preset(group, name).values
        module, _, target = str(values.pop("_target_", "")).replace(":", ".").rpartition(".")
        summary = _docstring(module, target) or Component.choose(group, name).summary
        summary = summary.partition("\n")[0]
        return f"{summary} With `{' '.join(arguments(values))}`." if values else summary
    except InputError as error:  # One broken plug-in must not hide the rest.
        return f"Broken: {error}"


def _docstring(module: str, name: str) -> str | None:
    """Of one of this project's classes, read from its source: importing every method would take seconds."""
    if not module.startswith(("methods.", "scenarios.")):
        return None
    place = ROOT.joinpath(*module.split("."))
    file = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
    for node in ast.parse(file.read_bytes()).body if file.is_file() else ():
        if isinstance(node, ast.ClassDef) and node.name == name:
            return ast.get_docstring(node)
        if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
            return _docstring(node.module or "", name)
    return None
