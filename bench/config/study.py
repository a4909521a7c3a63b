"""Study files: a grid of trials and the figures to draw."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench.config.components import CONF
from bench.config.fields import build, unknown
from bench.config.overrides import Sweep, parse_value
from bench.config.sources import ROOT
from bench.config.yaml_file import beside, read_mapping
from scenarios.errors import InputError, require

_SECTIONS = ("description", "set", "grid", "figures")
_SETTINGS = ("name", "seed", "seeds", "pool", "timeout", "score_every", "pictures", "threshold", "holdout")


@dataclass(frozen=True)
class Option:
    """One step along an axis of the grid: a value of one key, or a named bundle of values."""

    label: Any
    values: Mapping[str, Any]
    named: bool = False


@dataclass(frozen=True)
class FigureSpec:
    """`kind` names a module in bench/publishing/figures. `options` is what a command adds for its own figure."""

    kind: str
    x: str | None = None
    y: str | None = None
    cases: tuple[str, ...] | None = None
    hertz: tuple[float, ...] = ()
    options: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        kinds = [file.stem for file in (ROOT / "bench" / "publishing" / "figures").glob("[!_]*.py")]
        if self.kind not in kinds:
            raise unknown("figure kind", self.kind, kinds)
        require(self.x or self.kind not in ("phase_map", "line"), f"a {self.kind} figure needs x, a key of the grid")
        require(self.y or self.kind != "phase_map", "a phase_map figure needs y, a key of the grid")
        require(bool(self.hertz) == (self.kind == "decay"), "a decay figure, and no other, needs hertz, like [5, 40]")


@dataclass(frozen=True)
class Study:
    name: str = "run"
    description: str = ""
    fixed: Mapping[str, Any] = field(default_factory=dict)
    grid: Mapping[str, list[Option]] = field(default_factory=dict)
    figures: tuple[FigureSpec, ...] = ()

    @classmethod
    def find(cls, choice: str) -> "Study":
        """A built-in study by name, or a YAML file."""
        built_in = choice in study_names()
        if not (built_in or choice.lower().endswith((".yaml", ".yml")) or Path(choice).is_file()):
            raise unknown("study", choice, study_names())
        file = CONF / "study" / f"{choice}.yaml" if built_in else Path(choice).expanduser()
        content = read_mapping(file)
        try:
            return cls._from_mapping(file, content)
        except InputError as error:
            raise InputError(f"{choice}: {error}") from None

    @classmethod
    def _from_mapping(cls, file: Path, content: dict[str, Any]) -> "Study":
        for key in content.keys() - {*_SECTIONS, *_SETTINGS}:
            raise unknown("section", key, _SECTIONS + _SETTINGS)
        fixed, grid, figures = (content.get(section) or {} for section in _SECTIONS[1:])
        require(isinstance(fixed, dict) and isinstance(grid, dict), "set and grid each hold lines of 'key: value'")
        require(fixed or grid, "it has neither 'set' nor 'grid', so it describes no trials")
        require(
            isinstance(figures, list | dict) and all(isinstance(figure, dict) for figure in figures),
            "figures is a list, like [{kind: line, x: scenario.ratio}]",
        )
        return cls(
            file.stem,
            str(content.get("description") or ""),
            {key: content[key] for key in _SETTINGS if key in content} | _values(file, fixed),
            {str(key): _axis(file, str(key), options) for key, options in grid.items()},
            tuple(build(FigureSpec, figure) for figure in figures),
        )


def study_names() -> list[str]:
    return sorted(file.stem for file in (CONF / "study").glob("*.yaml"))


def _values(file: Path, values: Mapping[Any, Any]) -> dict[str, Any]:
    for key, value in values.items():
        require(not isinstance(value, dict), f"write the keys under '{key}' with dots, like '{key}.KEY: VALUE'")
    return {str(key): beside(file, str(key), value) for key, value in values.items()}


def _axis(file: Path, key: str, options: Any) -> list[Option]:
    if isinstance(options, str) and options.startswith(("range(", "glob(")):
        options = parse_value(key, options)
    if isinstance(options, dict) and options and all(isinstance(bundle, dict) for bundle in options.values()):
        return [Option(str(name), _values(file, bundle), named=True) for name, bundle in options.items()]
    require(
        isinstance(options, list | Sweep) and options,
        f"grid's '{key}' must be a list like [1, 2], or named bundles like {{fast: {{scenario.ratio: 4}}}}, "
        f"not {options!r}",
    )
    return [Option(value, _values(file, {key: value})) for value in options]
