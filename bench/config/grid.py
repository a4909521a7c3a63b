"""From keys and a study to the list of trials."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from itertools import product
from typing import Any

from bench.config.cells import Choose, cells
from bench.config.components import Component, prefetch
from bench.config.folders import GROUPS
from bench.config.interpolation import escaped, is_interpolated, resolved
from bench.config.metrics import Metric, metrics_of
from bench.config.overrides import command_line
from bench.config.presets import default_choices
from bench.config.settings import Settings
from bench.config.study import Option, Study
from bench.config.trial import Trial
from bench.keys import Keys, Sweep, build, parameters, unknown
from reports.columns import column_of
from reports.statistics.goal import Goal
from scenarios.errors import InputError, require


@dataclass(frozen=True)
class Grid:
    settings: Settings
    study: Study
    trials: list[Trial]
    command: str
    metrics: tuple[Metric, ...]
    has_threshold: bool

    @property
    def name(self) -> str:
        return self.settings.name or self.study.name

    @property
    def goal(self) -> Goal:
        """What counts as success in a map or a search, and what tuning improves."""
        name = self.settings.metric
        described = next((metric for metric in self.metrics if metric.name == name), column_of(name))
        return Goal(self.settings.threshold, name, described.lower_is_better)

    def require_threshold(self) -> None:
        """The default is a quality in decibels, which says nothing of any other metric."""
        require(
            self.has_threshold or self.settings.metric.startswith("q_"),
            f"give a threshold= in the units of {self.settings.metric}",
        )

    def describe(self) -> dict[str, Any]:
        """The first trial's resolved config, the settings, and what the grid varies."""
        first = self.trials[0]
        config: dict[str, Any] = {group: part.node(part.values) for group, part in first.components.items()}
        config["choices"] = {group: part.name for group, part in first.components.items()}
        config |= {"repair": vars(first.repair)} | vars(self.settings) | {"name": self.name}
        rows = [trial.labels.columns for trial in self.trials]
        varied = {key: list(dict.fromkeys(row[key] for row in rows)) for key in rows[0]}
        varied = {key: values for key, values in varied.items() if len(values) > 1}
        return config | ({"grid": varied} if varied else {})


def expand(given: Keys) -> Grid:
    """The trials that the keys of `run` describe. They win over the study, and replace its axes."""
    study, moment = study_of(given), datetime.now()
    axes = _axes(study, given)
    seed_axis = axes.pop("seed", None)
    settings = _settings(study, axes, given, bool(seed_axis), moment)
    seeds = _seeds(settings, seed_axis)
    parts = [(axes, given), *([_with_other_methods(study, given, settings.also)] if settings.also else [])]
    count = (len(seeds) if seed_axis else settings.seeds) * sum(math.prod(map(len, own.values())) for own, _ in parts)
    require(
        count <= settings.max_trials,
        f"the grid has {count:,} trials, over the limit of {settings.max_trials:,}; "
        f"narrow it, or set max_trials={count}",
    )

    shared = {key: escaped(value) for key, value in (vars(settings) | {"name": settings.name or study.name}).items()}
    points, layered = [], []
    for own, asked in parts:
        for options in product(*own.values()):
            points.append(dict(zip(own, options, strict=True)))
            layered.append(_values(study, points[-1], asked) | shared)
    chosen = [resolved(one, GROUPS, moment) for one in layered]
    choose = _chooser([(group, str(name)) for names in chosen for group, name in names.items()])
    layered = [_references(names, choose) | one for names, one in zip(chosen, layered, strict=True)]

    @cache
    def cells_at(seed: int) -> list[Trial]:
        values = [resolved(one | {"seed": seed}, moment=moment, choose=choose) for one in layered]
        return cells(list(zip(points, values, strict=True)), given, settings, choose)

    # Only a ${...} can make the cells differ by seed.
    by_seed = any(is_interpolated(list(one.values())) for one in layered)
    trials = [cell.with_seed(seed) for seed in seeds for cell in cells_at(seed if by_seed else seeds[0])]
    command, has_threshold = (
        command_line("run", given, *["-m"] * bool(swept(given))),
        "threshold" in {*given, *study.fixed},
    )
    return Grid(settings, study, trials, command, metrics_of(settings), has_threshold)


def study_of(keys: Keys) -> Study:
    return Study.find(resolved({"study": keys["study"]})["study"]) if keys.get("study") else Study()


def swept(keys: Keys) -> list[str]:
    return [key for key, value in keys.items() if isinstance(value, Sweep)]


def _settings(
    study: Study, axes: Mapping[str, list[Option]], given: Keys, sweeps_seed: bool, moment: datetime
) -> Settings:
    """They hold for the whole grid, so they can neither be swept nor refer to what is."""
    for key in axes.keys() & parameters(Settings).keys():
        raise InputError(f"{key} cannot be swept; give it one value")
    varied = {key for options in axes.values() if len(options) > 1 for option in options for key in option.values}
    varied |= {"seed"} if sweeps_seed else set()
    first = _values(study, {key: options[0] for key, options in axes.items()}, given)
    first = {key: value for key, value in first.items() if key not in varied}
    keys = first.keys() & parameters(Settings).keys()
    settings = build(Settings, resolved({"name": study.name} | first, keys, moment, varied))
    if settings.pool and settings.pool not in axes:
        raise unknown("swept key to pool", settings.pool, axes)
    return settings


def _chooser(named: Sequence[tuple[str, str]]) -> Choose:
    """Chooses each group and name once, and keeps users' files apart.

    Files in two folders may bear one name, and copies of one file may have other weights beside them.
    """
    prefetch(named)
    chosen = {pair: Component.choose(*pair) for pair in dict.fromkeys(named)}
    names, first_of = Counter((group, one.name) for (group, _), one in chosen.items()), dict[str, str]()
    for (group, choice), component in chosen.items():
        target = component.target
        if target.user_file and first_of.setdefault(target.version, target.module) != target.module:
            component = replace(component, apart=target.module)
        chosen[group, choice] = replace(component, name=choice) if names[group, component.name] > 1 else component
    return lambda group, choice: chosen.get((group, choice)) or Component.choose(group, choice)


def _references(chosen: Mapping[str, Any], choose: Choose) -> dict[str, Any]:
    """By dotted key, the values in these choices' own files that hold a ${...}."""
    changes = {group: choose(group, str(name)).changes for group, name in chosen.items()}
    return {
        f"{group}.{key}": value for group in changes for key, value in changes[group].items() if is_interpolated(value)
    }


def _axes(study: Study, given: Keys) -> dict[str, list[Option]]:
    axes = {key: options for key, options in study.grid.items() if key in given or not _overruled(options, given)}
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


def _with_other_methods(
    study: Study, given: Keys, methods: Sequence[str]
) -> tuple[dict[str, list[Option]], dict[str, Any]]:
    """The axes and the arguments, had these methods been asked for in place of the study's or the arguments' own."""
    replaced = [key for key, options in study.grid.items() if _overruled(options, {"method": methods})]
    keys = {key: value for key, value in given.items() if key not in replaced} | {"method": Sweep(methods)}
    return {key: options for key, options in _axes(study, keys).items() if key != "seed"}, keys


def _overruled(options: list[Option], given: Keys) -> bool:
    """Whether an axis of bundles does nothing but choose within a group that the arguments choose in."""
    groups = {key.partition(".")[0] for option in options for key in option.values}
    return len(groups) == 1 and groups <= given.keys() and all(groups <= option.values.keys() for option in options)


def _seeds(settings: Settings, axis: list[Option] | None) -> Sequence[int]:
    if axis is None:
        return range(settings.seed, settings.seed + settings.seeds)
    return list(dict.fromkeys(build(Settings, {"seed": option.label}).seed for option in axis))


def _values(study: Study, point: Mapping[str, Option], given: Keys) -> dict[str, Any]:
    """The study's fixed values, then its axes', then the arguments'."""
    options = sorted(point.items(), key=lambda item: (item[0] in given, item[0] in given and not item[1].named))
    fixed = {key: value for key, value in given.items() if key not in point}
    layers = [study.fixed, *(option.values for _, option in options), fixed]
    chosen = {group: name for layer in (default_choices(), *layers) for group, name in layer.items() if group in GROUPS}
    values = dict(chosen)
    for layer in layers:
        # What a layer set for its own choice of data, scenario or method does not carry over to another choice.
        other = [group for group in GROUPS if layer.get(group, chosen[group]) != chosen[group]]
        values |= {key: value for key, value in layer.items() if key.partition(".")[0] not in other}
    return values
