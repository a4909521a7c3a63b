"""Study files: a grid of trials and the figures to draw."""

import logging
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench.config import folders
from bench.config.figures import FigureSpec, read_figure
from bench.config.hydra_refusals import refuse_hydra_key
from bench.config.overrides import parse_value
from bench.config.presets import choices
from bench.config.settings import Settings
from bench.config.yaml_file import beside, read_mapping
from bench.identity.digests import digest
from bench.keys import Sweep, parameters, unknown
from scenarios.errors import InputError, require

_SECTIONS = ("description", "set", "grid", "figures")
_SETTINGS: tuple[str, ...] = (
    "name",
    "seed",
    "seeds",
    "pool",
    "timeout",
    "score_every",
    "pictures",
    "threshold",
    "holdout",
    "train_on",
)
_SETTINGS += ("metric", "metrics", "velocities", "keep", "refine")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Option:
    """One step along an axis of the grid: a value of one key, or a named bundle of values."""

    label: Any
    values: Mapping[str, Any]
    named: bool = False


@dataclass(frozen=True)
class Study:
    name: str = "run"
    description: str = ""
    fixed: Mapping[str, Any] = field(default_factory=dict)
    grid: Mapping[str, list[Option]] = field(default_factory=dict)
    figures: tuple[FigureSpec, ...] = ()

    @property
    def decay_hertz(self) -> tuple[float, ...]:
        return tuple(hertz for figure in self.figures for hertz in figure.hertz)

    @classmethod
    def find(cls, choice: str) -> "Study":
        """A study by name, or a YAML file."""
        file = folders.find("study", choice) or Path(choice).expanduser()
        if not (file.suffix.lower() in (".yaml", ".yml") or file.is_file()):
            raise unknown("study", choice, folders.names("study"))
        content = read_mapping(file)
        try:
            return cls._from_mapping(file, content)
        except InputError as error:
            raise InputError(f"{choice}: {error}") from None

    @classmethod
    def _from_mapping(cls, file: Path, content: dict[str, Any]) -> "Study":
        for key in content.keys() - {*_SECTIONS, *_SETTINGS}:
            refuse_hydra_key(key)
            raise unknown("section", key, _SECTIONS + _SETTINGS)
        fixed, grid, figures = (content.get(section) or {} for section in _SECTIONS[1:])
        require(isinstance(fixed, dict) and isinstance(grid, dict), "set and grid each hold lines of 'key: value'")
        require(fixed or grid, "it has neither 'set' nor 'grid', so it describes no trials")
        require(
            isinstance(figures, list | dict) and all(isinstance(figure, dict) for figure in figures),
            "figures is a list, like [{kind: line, x: scenario.ratio}]",
        )
        for key in content.keys() & fixed.keys():
            raise InputError(f"{key} is given twice, at the top and under set; keep one")
        study = cls(
            file.stem,
            str(content.get("description") or ""),
            _values(file, {key: content[key] for key in _SETTINGS if key in content} | fixed),
            {str(key): _axis(file, str(key), options) for key, options in grid.items()},
            tuple(map(read_figure, figures)),
        )
        for remark in study._overridden():
            _log.warning("%s: %s", file, remark)
        return study

    def _overridden(self) -> Iterator[str]:
        """What the file says to no effect."""
        for key in self.fixed.keys() & self.grid.keys():
            if not self.grid[key][0].named:
                yield f"{key} is in the grid, so its other value is not used"
        if "seed" in self.grid and "seeds" in self.fixed:
            yield "seed is in the grid, so seeds is not used"
        setters: dict[str, str] = {}
        for axis, options in self.grid.items():
            if len({digest(option.values) for option in options if not option.named}) not in (0, len(options)):
                yield f"grid's {axis} lists a value twice, and it is run once"
            for key in {key for option in options for key in option.values}:
                if setters.setdefault(key, axis) != axis:
                    yield f"grid's {setters[key]} and {axis} both set {key}, and the later holds"
        named = {str(option.label) for options in self.grid.values() for option in options if option.named}
        for case in {case for figure in self.figures for case in figure.cases or ()}:
            if named and not any(name in case for name in named):
                yield f"a figure names the case '{case}', which the grid does not have"


def _values(file: Path, values: Mapping[Any, Any]) -> dict[str, Any]:
    for key, value in values.items():
        refuse_hydra_key(key)
        require(key != "study", "a study cannot name another; copy the lines that it needs")
        require(
            "." in key or not isinstance(value, dict),
            f"write the keys under '{key}' with dots, like '{key}.KEY: VALUE'",
        )
    return {str(key): beside(file, str(key), _spelled(key, value)) for key, value in values.items()}


def _spelled(key: str, value: Any) -> Any:
    """The choice that `value` names, but for capitals, wide letters or a full stop."""
    if key not in folders.GROUPS or not isinstance(value, str) or value in choices(key):
        return value
    plain = unicodedata.normalize("NFKC", value).casefold().removesuffix(".")
    return plain if plain in choices(key) else value


def _axis(file: Path, key: str, options: Any) -> list[Option]:
    if isinstance(options, str) and options.startswith(("range(", "glob(")):
        options = parse_value(key, options)
    if isinstance(options, dict) and options and all(isinstance(bundle, dict) for bundle in options.values()):
        for name, bundle in options.items():
            for setting in bundle.keys() & parameters(Settings).keys():
                place = "to the top of the file" if setting in _SETTINGS else "under set"
                raise InputError(f"the bundle '{name}' sets {setting}, which holds for a whole study; move it {place}")
        return [Option(str(name), _values(file, bundle), named=True) for name, bundle in options.items()]
    require(
        isinstance(options, list | Sweep) and options,
        f"grid's '{key}' must be a list like [1, 2], or named bundles like {{fast: {{scenario.ratio: 4}}}}, "
        f"not {options!r}",
    )
    return [Option(_spelled(key, value), _values(file, {key: value})) for value in options]
