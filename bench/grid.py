"""From arguments and a study to the list of trials."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product
from typing import Any

from bench import overrides
from bench.components import GROUPS, Component, default_choices
from bench.fields import build, parameters, unknown
from bench.overrides import Sweep
from bench.settings import Settings
from bench.sources import ROOT, code_digest, digest
from bench.study import Option, Study
from scenarios.errors import require


@dataclass(frozen=True)
class Trial:
    """Data × scenario × method × seed.

    Attributes:
        labels: the trial's place in the grid, as columns of results.csv.
        arguments: what `run` takes to repeat it, less the seed.
    """

    data: Component
    scenario: Component
    method: Component
    seed: int
    labels: Mapping[str, Any]
    arguments: tuple[str, ...]

    @property
    def components(self) -> dict[str, Component]:
        return {"data": self.data, "scenario": self.scenario, "method": self.method}

    @cached_property
    def key(self) -> str:
        """Equal for two trials only if config, input files and code all are."""
        return digest([component.identity for component in self.components.values()], self.seed, scoring_code())

    @property
    def config(self) -> dict[str, Any]:
        """The resolved config, by dotted key."""
        config: dict[str, Any] = {"seed": self.seed}
        for group, component in self.components.items():
            config |= {group: component.name} | {f"{group}.{key}": value for key, value in component.values.items()}
        return config


@dataclass(frozen=True)
class Grid:
    settings: Settings
    study: Study
    trials: list[Trial]
    command: str

    @property
    def name(self) -> str:
        return self.settings.name or self.study.name


@cache
def scoring_code() -> str:
    return code_digest([ROOT / "bench" / name for name in ("trial.py", "metrics.py", "meter.py")])


def expand(arguments: Sequence[str], multirun: bool = False, study: Study | None = None) -> Grid:
    """The trials that `run` arguments describe. Arguments win over the study, and replace its axes."""
    given = overrides.parse(arguments)
    swept = [key for key, value in given.items() if isinstance(value, Sweep)]
    if swept and not (multirun or study or given.get("study")):
        require(False, f"{swept[0]} has several values; add -m to sweep them, or write a list as [1,2]")
    study = study or (Study.find(given["study"]) if given.get("study") else Study())
    axes = _axes(study, given)
    fixed = {key: value for key, value in given.items() if key not in axes}
    setting_keys = parameters(Settings)
    settings = build(Settings, {key: value for key, value in {**study.fixed, **fixed}.items() if key in setting_keys})
    seeds = _seeds(settings, axes.pop("seed", None))
    count = len(seeds) * math.prod(map(len, axes.values()))
    require(
        count <= settings.max_trials,
        f"the grid has {count:,} trials, over the limit of {settings.max_trials:,}; narrow it, or set max_trials={count}",
    )
    for key in axes.keys() & setting_keys.keys():
        require(False, f"{key} cannot be swept; give it one value")
    if settings.pool and settings.pool not in axes:
        raise unknown("swept key to pool", settings.pool, axes)
    cells = _Cells(study, axes, {key: value for key, value in fixed.items() if key not in setting_keys}, given, settings)
    trials = [replace(cell, seed=seed, labels={**cell.labels, "seed": seed}) for seed in seeds for cell in cells.trials]
    return Grid(settings, study, trials, overrides.command_line("run", *["-m"] * multirun, *arguments))


def _axes(study: Study, given: Mapping[str, Any]) -> dict[str, list[Option]]:
    axes = dict(study.grid)
    for key, value in given.items():
        if key in axes or isinstance(value, Sweep):
            values = value if isinstance(value, Sweep) else [value]
            require(values, f"the sweep of {key} is empty; give it at least one value")
            bundles = {option.label: option for option in axes.get(key, []) if option.named}
            if bundles and key not in GROUPS:
                for name in {str(value) for value in values} - bundles.keys():
                    raise unknown(key, name, bundles)
            axes[key] = [bundles.get(str(value)) or Option(value, {key: value}) for value in values]
    return axes


def _seeds(settings: Settings, axis: list[Option] | None) -> Sequence[int]:
    if axis is None:
        return range(settings.seed, settings.seed + settings.seeds)
    return list(dict.fromkeys(build(Settings, {"seed": option.label}).seed for option in axis))


class _Cells:
    """One trial for each distinct point of the grid, before seeds.

    A dotted key applies to the choices that have it, so `method=irr,fk method.rank=2,3` runs fk once. A key that
    applies to none is a mistake, unless it is the study's and the arguments chose something else in its group.
    """

    def __init__(
        self,
        study: Study,
        axes: Mapping[str, list[Option]],
        fixed: Mapping[str, Any],
        given: Mapping[str, Any],
        settings: Settings,
    ) -> None:
        self._study, self._axes, self._fixed, self._given, self._pool = study, axes, fixed, given, settings.pool
        self._choose = cache(Component.choose)
        self._built: dict[str, Component] = {}
        self._asked: set[str] = set()
        self._known = {*GROUPS, *parameters(Settings)}
        cells = [self._cell(dict(zip(axes, point, strict=True))) for point in product(*axes.values())]
        for key in sorted(self._asked - self._known):
            if key in given or key.partition(".")[0] not in given:
                raise unknown("key", key, self._known)
        self.trials = list({(cell.key, cell.labels["contender"], cell.labels["case"]): cell for cell in cells}.values())

    def _cell(self, point: Mapping[str, Option]) -> Trial:
        values = self._values(point)
        self._asked |= values.keys()
        components, applied = {}, {}
        for group in GROUPS:
            chosen = self._choose(group, str(values[group]))
            self._known.update(chosen.keys)
            own = {key: values[key] for key in chosen.keys if key in values}
            applied |= {group: values[group], **own}
            components[group] = chosen, own
        # Mistyped keys are named before the required key that they were meant to be.
        if len(self._axes.keys() & set(GROUPS)) == 0 and not self._study.grid:
            for key in sorted(self._given.keys() & values.keys() - self._known):
                raise unknown("key", key, self._known)
        data, scenario, method = (self._build(*components[group]) for group in GROUPS)
        trial = Trial(data, scenario, method, 0, {}, tuple(overrides.arguments(applied)))
        return replace(trial, labels=self._labels(trial, point))

    def _values(self, point: Mapping[str, Option]) -> dict[str, Any]:
        """The study's fixed values, then its axes', then the arguments'."""
        layers = [self._study.fixed]
        layers += [option.values for key, option in point.items() if key not in self._given]
        layers += [option.values for key, option in point.items() if key in self._given and option.named]
        layers += [option.values for key, option in point.items() if key in self._given and not option.named]
        layers += [self._fixed]
        values: dict[str, Any] = dict(default_choices())
        for layer in layers:
            values |= layer
        # What a layer set for its own choice of data, scenario or method does not carry over to another choice.
        kept = {group: values[group] for group in GROUPS}
        for layer in layers:
            other = [group for group in GROUPS if layer.get(group, values[group]) != values[group]]
            kept |= {key: value for key, value in layer.items() if key.partition(".")[0] not in other}
        return kept

    def _build(self, chosen: Component, values: Mapping[str, Any]) -> Component:
        key = digest(chosen.name, chosen.target, chosen.changes, values)
        if key not in self._built:
            self._built[key] = chosen.with_values(values)
            self._built[key].build()
        return self._built[key]

    def _labels(self, trial: Trial, point: Mapping[str, Option]) -> dict[str, Any]:
        config = trial.config
        labels = {group: config[group] for group in ("method", "data", "scenario")}
        contender, case, pooled = [config["method"]], [], ""
        for key, option in point.items():
            value = option.label if option.named else config.get(key)
            if key not in GROUPS:
                labels[key] = overrides.spell(value) if isinstance(value, tuple | list) else value
            if key == self._pool:
                pooled = str(value)
            elif key == "method":
                contender[0] = value
            elif option.named or key in config:
                about_method = all(name.partition(".")[0] == "method" for name in option.values)
                (contender if about_method else case).append(value if option.named else _phrase(key, value))
        named = any(option.named and key != "method" for key, option in point.items())
        if not named or not case:
            case = [config["data"], config["scenario"], *(part for part in case if part not in labels.values())]
        return labels | {"contender": " ".join(contender), "case": " ".join(case), "pooled": pooled}


def _phrase(key: str, value: Any) -> str:
    if key in GROUPS:
        return str(value)
    if key.endswith("path"):
        return str(value)
    return f"{key.partition('.')[2]}={f'{value:g}' if isinstance(value, float) else overrides.spell(value)}"


def describe(grid: Grid) -> dict[str, Any]:
    """What `--cfg job` prints: the first trial's resolved config, the settings, and what the grid varies."""
    first = grid.trials[0]
    config: dict[str, Any] = {
        group: {"_name_": component.name, "_target_": component.target.reference, **component.values}
        for group, component in first.components.items()
    }
    config |= vars(grid.settings) | {"name": grid.name}
    varied = {key: list(dict.fromkeys(trial.labels[key] for trial in grid.trials)) for key in first.labels}
    varied = {key: values for key, values in varied.items() if len(values) > 1 and key not in ("contender", "pooled")}
    return config | ({"grid": varied} if varied else {})
