"""From arguments and a study to the list of trials."""

import logging
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, cached_property
from itertools import product
from typing import Any, TypeAlias

from bench.config import overrides
from bench.config.components import Component, prefetch
from bench.config.fields import build, parameters, unknown
from bench.config.folders import GROUPS
from bench.config.interpolation import escaped, is_interpolated, resolved
from bench.config.labels import label
from bench.config.overrides import Sweep
from bench.config.presets import default_choices
from bench.config.repairs import REPAIR_DEFAULTS, repair_of
from bench.config.settings import Settings, TrainingKeys
from bench.config.sources import digest
from bench.config.study import Option, Study
from bench.config.training import Training
from methods.repair import Repair
from scenarios.errors import InputError, require

Choose: TypeAlias = Callable[[str, str], Component]

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Trial:
    """Data × scenario × method × seed.

    Attributes:
        labels: the trial's place in the grid, as columns of results.csv.
        arguments: what `run` takes to repeat it, less the seed.
        training: what its method learns from, if it learns.
    """

    data: Component
    scenario: Component
    method: Component
    repair: Repair
    seed: int
    labels: Mapping[str, Any]
    arguments: tuple[str, ...]
    training: Training | None = None

    @property
    def components(self) -> dict[str, Component]:
        return {"data": self.data, "scenario": self.scenario, "method": self.method}

    @cached_property
    def key(self) -> str:
        """Equal for two trials only if their configs are. What each read as it ran decides whether it is reused."""
        identities = [component.identity for component in self.components.values()]
        model = self.training and self.training.model_key(self.method)
        return digest(identities, vars(self.repair), self.seed, model)

    @property
    def title(self) -> str:
        return f"{self.labels['contender']} on {self.labels['case']}, seed {self.seed}"

    @property
    def config(self) -> dict[str, Any]:
        """The resolved config, by dotted key."""
        config: dict[str, Any] = {"seed": self.seed}
        for component in self.components.values():
            config |= component.config
        if self.training:
            config |= self.training.keys
        return config | {f"repair.{name}": value for name, value in vars(self.repair).items()}


@dataclass(frozen=True)
class Grid:
    settings: Settings
    study: Study
    trials: list[Trial]
    command: str

    @property
    def name(self) -> str:
        return self.settings.name or self.study.name

    def describe(self) -> dict[str, Any]:
        """The first trial's resolved config, the settings, and what the grid varies."""
        first = self.trials[0]
        config: dict[str, Any] = {group: part.node(part.values) for group, part in first.components.items()}
        config["choices"] = {group: part.name for group, part in first.components.items()}
        config |= {"repair": vars(first.repair)} | vars(self.settings) | {"name": self.name}
        keys = [key for key in first.labels if key != "phrases"]
        varied = {key: list(dict.fromkeys(trial.labels[key] for trial in self.trials)) for key in keys}
        varied = {key: values for key, values in varied.items() if len(values) > 1}
        return config | ({"grid": varied} if varied else {})


def expand(arguments: Sequence[str], multirun: bool = False) -> Grid:
    """The trials that `run` arguments describe. Arguments win over the study, and replace its axes."""
    given, moment = overrides.parse_unresolved(arguments), datetime.now()
    swept = [key for key, value in given.items() if isinstance(value, Sweep)]
    if swept and not (multirun or given.get("study")):
        raise InputError(f"{swept[0]} has several values; add -m to sweep them, or write a list as [1,2]")
    study = Study.find(resolved({"study": given["study"]})["study"]) if given.get("study") else Study()
    axes = _axes(study, given)
    fixed = {key: value for key, value in given.items() if key not in axes}
    seed_axis = axes.pop("seed", None)
    for key in axes.keys() & parameters(Settings).keys():
        raise InputError(f"{key} cannot be swept; give it one value")
    choose = _chooser()
    first = _values(study, {key: options[0] for key, options in axes.items()}, given, fixed)
    varied = {key for options in axes.values() if len(options) > 1 for option in options for key in option.values}
    varied |= {"seed"} if seed_axis else set()
    first = {key: value for key, value in first.items() if key not in varied}
    keys = first.keys() & parameters(Settings).keys()
    settings = build(Settings, resolved({"name": study.name} | first, keys, moment, varied))
    seeds = _seeds(settings, seed_axis)
    parts = [(axes, given)]
    if settings.also:
        parts.append(_with_other_methods(study, given, settings.also))
    count = (len(seeds) if seed_axis else settings.seeds) * sum(math.prod(map(len, own.values())) for own, _ in parts)
    require(
        count <= settings.max_trials,
        f"the grid has {count:,} trials, over the limit of {settings.max_trials:,}; "
        f"narrow it, or set max_trials={count}",
    )
    if settings.pool and settings.pool not in axes:
        raise unknown("swept key to pool", settings.pool, axes)
    shared = {key: escaped(value) for key, value in (vars(settings) | {"name": settings.name or study.name}).items()}
    points, layered = [], []
    for own, asked in parts:
        fixed = {key: value for key, value in asked.items() if key not in own and key != "seed"}
        for options in product(*own.values()):
            points.append(dict(zip(own, options, strict=True)))
            layered.append(_values(study, points[-1], asked, fixed) | shared)
    chosen = [resolved(one, GROUPS, moment) for one in layered]
    prefetch((group, str(name)) for names in chosen for group, name in names.items())
    layered = [_references(names, choose) | one for names, one in zip(chosen, layered, strict=True)]

    @cache
    def cells(seed: int) -> list[Trial]:
        values = [resolved(one | {"seed": seed}, moment=moment, choose=choose) for one in layered]
        return _cells(list(zip(points, values, strict=True)), given, settings, choose)

    # Only a ${...} can make the cells differ by seed.
    by_seed = any(is_interpolated(list(one.values())) for one in layered)
    trials = [
        replace(cell, seed=seed, labels={**cell.labels, "seed": seed})
        for seed in seeds
        for cell in cells(seed if by_seed else seeds[0])
    ]
    return Grid(settings, study, trials, overrides.command_line("run", *["-m"] * multirun, *arguments))


def choose_with_keys(group: str, keys: Mapping[str, Any]) -> Component:
    """The one component that `keys`, which must all be of `group`, describe."""
    require(not isinstance(keys[group], list), f"this command takes one {group}, not several")
    component = Component.choose(group, keys[group])
    for key in (key for key in keys if key != group and not component.takes(key)):
        raise unknown("key", key, [group, *component.keys])
    values = resolved({**_references({group: keys[group]}, Component.choose), **keys})
    return component.with_values({key: value for key, value in values.items() if key != group})


def _chooser() -> Choose:
    """Chooses each name once. Copies of one file may have other weights beside them, so they are kept apart."""
    first_of: dict[str, str] = {}

    @cache
    def choose(group: str, choice: str) -> Component:
        component = Component.choose(group, choice)
        target = component.target
        if target.sources and first_of.setdefault(target.version, target.module) != target.module:
            return replace(component, apart=target.module)
        return component

    return choose


def _references(chosen: Mapping[str, Any], choose: Choose) -> dict[str, Any]:
    """By dotted key, the values in these choices' own files that hold a ${...}."""
    changes = {group: choose(group, str(name)).changes for group, name in chosen.items()}
    return {
        f"{group}.{key}": value for group in changes for key, value in changes[group].items() if is_interpolated(value)
    }


def _axes(study: Study, given: Mapping[str, Any]) -> dict[str, list[Option]]:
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
    study: Study, given: Mapping[str, Any], methods: Sequence[str]
) -> tuple[dict[str, list[Option]], dict[str, Any]]:
    """The axes and the arguments, had these methods been asked for in place of the study's or the arguments' own."""
    replaced = [key for key, options in study.grid.items() if _overruled(options, {"method": methods})]
    keys = {key: value for key, value in given.items() if key not in replaced} | {"method": Sweep(methods)}
    return {key: options for key, options in _axes(study, keys).items() if key != "seed"}, keys


def _overruled(options: list[Option], given: Mapping[str, Any]) -> bool:
    """Whether an axis of bundles does nothing but choose within a group that the arguments choose in."""
    groups = {key.partition(".")[0] for option in options for key in option.values}
    return len(groups) == 1 and groups <= given.keys() and all(groups <= option.values.keys() for option in options)


def _seeds(settings: Settings, axis: list[Option] | None) -> Sequence[int]:
    if axis is None:
        return range(settings.seed, settings.seed + settings.seeds)
    return list(dict.fromkeys(build(Settings, {"seed": option.label}).seed for option in axis))


def _values(
    study: Study, point: Mapping[str, Option], given: Mapping[str, Any], fixed: Mapping[str, Any]
) -> dict[str, Any]:
    """The study's fixed values, then its axes', then the arguments'."""
    options = sorted(point.items(), key=lambda item: (item[0] in given, item[0] in given and not item[1].named))
    layers = [study.fixed, *(option.values for _, option in options), fixed]
    chosen = {group: name for layer in (default_choices(), *layers) for group, name in layer.items() if group in GROUPS}
    values = dict(chosen)
    for layer in layers:
        # What a layer set for its own choice of data, scenario or method does not carry over to another choice.
        other = [group for group in GROUPS if layer.get(group, chosen[group]) != chosen[group]]
        values |= {key: value for key, value in layer.items() if key.partition(".")[0] not in other}
    return values


def _cells(
    points: list[tuple[dict[str, Option], dict[str, Any]]], given: Mapping[str, Any], settings: Settings, choose: Choose
) -> list[Trial]:
    """One trial for each distinct point of the grid, before seeds.

    A dotted key applies to the choices that have it, so `method=irr,fk method.rank=2,3` runs fk once. A key that
    applies to none is a mistake, unless it is the study's and the arguments chose something else in its group.
    """
    chosen = [{group: choose(group, str(values[group])) for group in GROUPS} for _, values in points]
    known = {*GROUPS, *REPAIR_DEFAULTS, *parameters(Settings)}
    distinct = {id(component): component for components in chosen for component in components.values()}.values()
    known |= {key for component in distinct for key in component.keys}
    for key in sorted({key for _, values in points for key in values} - known):
        is_taken = any(component.takes(key) for component in distinct)
        if not is_taken and (key in given or key.partition(".")[0] not in given):
            raise unknown("key", key, known)
    built: dict[str, Component] = {}
    training = Training.of(settings) if any(component.learns for component in distinct) else None
    cells, idle = {}, set()
    for (point, values), components in zip(points, chosen, strict=True):
        applied: dict[str, Any] = {}
        for group, component in components.items():
            own = {key: values[key] for key in component.keys if key in values}
            own |= {key: value for key, value in values.items() if key.count(".") > 1 and component.takes(key)}
            applied |= {group: values[group], **component.spelling, **own}
            key = digest(group, values[group], own)
            if key not in built:
                built[key] = component.with_values(own)
                built[key].build()
            components[group] = built[key]
        applied |= {key: values[key] for key in REPAIR_DEFAULTS if key in values}
        learns = components["method"].learns
        if learns:
            applied |= {key: getattr(settings, key) for key in parameters(TrainingKeys)}
        trial = Trial(
            **components,
            repair=repair_of(values),
            seed=0,
            labels={},
            training=training if learns else None,
            arguments=tuple(overrides.arguments({key: escaped(value) for key, value in applied.items()})),
        )
        labels = label(trial.config, point, settings.pool)
        idle |= {
            (option.label, key, components[group].name)
            for option in point.values()
            for key in option.values
            if option.named
            and (group := key.partition(".")[0]) in option.values.keys() - given.keys()
            and key not in applied
        }
        cells[trial.key, labels["contender"], labels["case"]] = replace(trial, labels=labels)
    for bundle, key, choice in sorted(idle):
        _log.warning("the bundle '%s' sets %s, which %s does not have, so that is not used", bundle, key, choice)
    return list(cells.values())
