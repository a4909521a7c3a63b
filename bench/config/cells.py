"""The trial at each point of a grid, before seeds.

A dotted key applies to the choices that have it, so `method=irr,fk method.rank=2,3` runs fk once.
"""

import logging
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from bench.config.components import Component, Training
from bench.config.folders import GROUPS
from bench.config.interpolation import escaped
from bench.config.settings import Settings, TrainingKeys
from bench.config.study import Option
from bench.config.trial import REPAIR_DEFAULTS, Trial
from bench.identity.digests import digest
from bench.keys import Keys, parameters, resolve, split, unknown
from bench.results.labels import SIDES, Labels, as_label, is_about_method, phrase
from methods.repair import Repair

Choose: TypeAlias = Callable[[str, str], Component]
# By axis, the step along it.
Point: TypeAlias = Mapping[str, Option]
_log = logging.getLogger(__name__)


def cells(points: Sequence[tuple[Point, Keys]], given: Keys, settings: Settings, choose: Choose) -> list[Trial]:
    """One trial for each distinct point, which comes with all its resolved keys."""
    chosen = [{group: choose(group, str(values[group])) for group in GROUPS} for _, values in points]
    distinct = {id(component): component for components in chosen for component in components.values()}.values()
    _require_known({key for _, values in points for key in values}, distinct, given)
    training = Training.of(settings) if any(component.learns for component in distinct) else None
    built: dict[str, Component] = {}
    trials, idle = {}, set()
    for (point, values), components in zip(points, chosen, strict=True):
        applied: dict[str, Any] = {}
        for group, component in components.items():
            own = {key: values[key] for key in component.keys if key in values}
            own |= {key: value for key, value in values.items() if key.count(".") > 1 and component.takes(key)}
            applied |= {group: values[group], **component.spelling, **own}
            if (key := digest(group, values[group], own)) not in built:
                built[key] = component.with_values(own)
                built[key].build()
            components[group] = built[key]
        repairs, learns = split(values, ["repair"])[0], components["method"].learns
        applied |= repairs | {key: getattr(settings, key) for key in parameters(TrainingKeys) if learns}
        trial = Trial(
            **components,
            repair=Repair(**resolve(Repair, {key.partition(".")[2]: on for key, on in repairs.items()}, "repair.")),
            seed=0,
            labels=Labels({}, {}, {}),
            keys={key: escaped(value) for key, value in applied.items()},
            training=training if learns else None,
            times=None,
        )
        labels = _labels(trial.config, point, settings.pool)
        changed = _changed_settings(choose("method", str(values["method"])), trial.method)
        labels = replace(
            labels, setting_words={key: words for key, words in changed.items() if key not in labels.swept}
        )
        trials[trial.key, labels.contender, labels.case] = replace(trial, labels=labels)
        idle |= set(_idle_keys(point, trial, given))
    for bundle, key, choice in sorted(idle):
        _log.warning("the bundle '%s' sets %s, which %s does not have, so that is not used", bundle, key, choice)
    return list(trials.values())


def _require_known(keys: set[str], components: Collection[Component], given: Keys) -> None:
    """A key that applies to no choice is a mistake, unless it is the study's and another choice was asked for."""
    known = {*GROUPS, *REPAIR_DEFAULTS, *parameters(Settings), *(key for one in components for key in one.keys)}
    for key in sorted(keys - known):
        is_taken = any(component.takes(key) for component in components)
        if not is_taken and (key in given or key.partition(".")[0] not in given):
            raise unknown("key", key, known)


def _idle_keys(point: Point, trial: Trial, given: Keys) -> Iterator[tuple[str, str, str]]:
    """Each bundle that sets a key which its own choice lacks, with that key and that choice."""
    for bundle in (option for option in point.values() if option.named):
        for key in bundle.values.keys() - trial.keys.keys():
            if (group := key.partition(".")[0]) in bundle.values.keys() - given.keys():
                yield bundle.label, key, trial.components[group].name


def _changed_settings(chosen: Component, method: Component) -> dict[str, str]:
    """In words by key, where a built-in method, as it runs, differs from what its name alone stands for."""
    if method.blueprint.starts_processes:
        return {}
    # A Python caller may have given it another name.
    defaults = (Component.choose("method", chosen.spelling["method"]) if chosen.spelling else chosen).defaults
    values = {key: value for key, value in method.config.items() if key in defaults}
    return {key: phrase(key, value) for key, value in values.items() if as_label(value) != as_label(defaults[key])}


def _labels(config: Keys, point: Point, pool: str | None) -> Labels:
    values = {group: config[group] for group in ("method", "data", "scenario")} | {"pooled": ""}
    contender, case = {"method": config["method"]}, dict[str, Any]()
    for key, option in point.items():
        value = option.label if option.named else config.get(key)
        if key not in (*GROUPS, *SIDES):
            values[key] = as_label(value)
        if key == pool:
            values["pooled"] = str(value)
        elif option.named or key in config:
            about_method = key == "contender" or all(map(is_about_method, option.values))
            side = contender if about_method and key != "case" else case
            if option.named and side is contender and config["method"] in str(value).lower():
                contender["method"] = ""
            side[key] = value if option.named or key in GROUPS else phrase(key, value)
    if not any(key in point and point[key].named for key in case):
        case = {"data": config["data"], "scenario": config["scenario"]} | case
    return Labels(values, contender, case)
