"""The manual's reference tables, made from the dataclasses and the catalogue so that they cannot go stale."""

import inspect
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from bench.benchmark.elsewhere import ExportOptions
from bench.benchmark.scoring import ScoreOptions
from bench.config import folders
from bench.config.components import Component, prefetch
from bench.config.figures import GatherOptions
from bench.config.presets import choices, preset
from bench.config.settings import Settings
from bench.config.study import Study
from bench.keys import REQUIRED, parameters
from bench.limits.request import FrontierOptions
from bench.studies.fetching import FetchOptions
from bench.studies.reporting import ReportOptions
from bench.studies.tables import TableOptions
from bench.tuning.request import Budget
from methods.repair import Repair
from methods.shared.repair_fields import REPAIR_FIELDS
from scenarios import Scenario
from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS
from scenarios.data.line_table import LINES
from scenarios.data.lines import RealLine
from scenarios.data.named import NAMED

_COMMANDS: dict[str, type] = {
    "run": Settings,
    "score": ScoreOptions,
    "export": ExportOptions,
    "frontier": FrontierOptions,
    "tune": Budget,
    "report": ReportOptions,
    "Gathers in figures": GatherOptions,
    "table": TableOptions,
    "fetch": FetchOptions,
}
# One choice stands for all that have its class.
_EXAMPLES = ("mobil", "soda", "mobil_levelled", "streamer_7")
# Keys that mean the same everywhere, and that docstrings therefore leave out.
_COMMON = {
    "iterations": "how many to run.",
    "shots": "how many.",
    "samples": "in each shot's record.",
    "dt": "seconds a sample.",
    "spacing": "metres between shots.",
    "peak_hz": "of the source's Ricker wavelet.",
} | {name: f"the same as `repair.{name}`." for name in REPAIR_FIELDS}
_ATTRIBUTE = re.compile(r"^    (\w+(?:, \w+)*): (.*(?:\n        .*)*)", re.MULTILINE)


def reference_files() -> dict[str, bytes]:
    """Markdown, by file name."""
    texts = {
        "keys.md": "\n".join(_keys()),
        "surveys.md": _surveys(),
        "credits.md": _credits(),
        "studies.md": _studies(),
    }
    return {name: text.encode() for name, text in texts.items()}


def _keys() -> Iterator[str]:
    yield "## Commands\n"
    for title, owner in _COMMANDS.items():
        yield f"### {title}\n\n{_key_table(owner, _defaults(owner))}"
    yield f"## Repairs\n\n{_key_table(Repair, _defaults(Repair), prefix='repair.')}"
    shared = _defaults(Scenario)
    yield f"## Scenarios\n\nEvery scenario takes these.\n\n{_key_table(Scenario, shared, prefix='scenario.')}"
    yield from _choices("scenario", shared)
    yield "## Methods\n"
    yield from _choices("method")
    yield "## Data\n"
    yield from _choices("data")


def _choices(group: str, said: Iterable[str] = ()) -> Iterator[str]:
    """A section for each choice. Choices of one class, and a method and its `_paper`, share a table."""
    names = [name for name in choices(group) if preset(group, name).in_conf and name not in NAMED]
    names += _EXAMPLES if group == "data" else ()
    prefetch((group, name) for name in names)
    families: dict[Any, dict[str, Component]] = {}
    for name in names:
        family = Component.choose(group, name.removesuffix("_paper")).target.load()
        families.setdefault(family, {})[name] = Component.choose(group, name)
    for owner, own in families.items():
        keys = [key for key in parameters(owner) if key not in said]
        columns = {
            name: {key: one.defaults.get(f"{group}.{key}", REQUIRED) for key in keys} for name, one in own.items()
        }
        summary = (inspect.getdoc(owner) or "").partition("\n")[0]
        yield f"### {group}={', '.join(own)}\n\n{summary}\n\n{_key_table(owner, *columns.values(), names=list(own))}"


def _defaults(owner: type) -> dict[str, Any]:
    return {name: parameter.default for name, parameter in parameters(owner).items()}


def _key_table(owner: type, *columns: Mapping[str, Any], prefix: str = "", names: Sequence[str] = ()) -> str:
    """Keys that the docstring describes together share a row."""
    rows, left = [], list(columns[0])
    meanings = _meanings(owner)
    while left:
        together, meaning = meanings.get(left[0]) or ([left[0]], _COMMON[left[0]])
        keys = [key for key in together if key in left]
        left = [key for key in left if key not in keys]
        values = (", ".join(_spelled(column[key]) for key in keys) for column in columns)
        rows.append([", ".join(f"`{prefix}{key}`" for key in keys), *values, meaning[:1].upper() + meaning[1:]])
    return _table(["key", *(names if columns[1:] else ["default"]), "meaning"], rows) if rows else ""


def _meanings(owner: type) -> dict[str, tuple[list[str], str]]:
    """By key, the keys that it is described with, and the description. A subclass's wins over its bases'."""
    found: dict[str, tuple[list[str], str]] = {}
    for base in reversed(owner.__mro__):
        for names, text in _ATTRIBUTE.findall(inspect.cleandoc(base.__doc__ or "").partition("Attributes:")[2]):
            found |= dict.fromkeys(names.split(", "), (names.split(", "), " ".join(text.split())))
    return found


def _spelled(value: Any) -> str:
    return "required" if value is REQUIRED else f"`{json.dumps(value, separators=(',', ':')).replace(chr(34), '')}`"


def _surveys() -> str:
    rows = []
    for name in (*GATHERS, *LINES):
        entry = GATHERS.get(name) or LINES[name]
        shape = RealGather(name).shape if name in GATHERS else RealLine(name).shape
        size = " × ".join(f"{length:,}" for length in shape if length > 1)
        rows.append([f"`{name}`", entry.split, entry.summary, size, f"{entry.dt * 1000:g}"])
    rows.sort(key=lambda row: row[1] == "test")
    return _table(["`data=`", "split", "what it is", "shots × receivers × samples", "ms a sample"], rows)


def _credits() -> str:
    sources: dict[tuple[str, ...], list[str]] = {}
    for name, entry in GATHERS.items():
        credit = re.sub(r"record \d+(?=, made)", "records", entry.credit)
        sources.setdefault((entry.file.repository, credit, entry.licence), []).append(name)
    for name, line in LINES.items():
        sources.setdefault((line.source.repository, line.source.credit, line.source.licence), []).append(name)
    rows = [["`yilmaz_NN`" if names[2:] else f"`{'`, `'.join(names)}`", *source] for source, names in sources.items()]
    return _table(["`data=`", "repository on GitHub", "credit", "licence"], rows)


def _studies() -> str:
    rows = [[f"`{name}`", " ".join(Study.find(name).description.split())] for name in folders.names("study")]
    return _table(["`study=`", "what it asks"], rows)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)
