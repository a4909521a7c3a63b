"""The ${...} in a grid's settings, and in each of its trials."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, TypeAlias

from bench.config.components import Component
from bench.config.fields import build, parameters, unknown
from bench.config.folders import GROUPS
from bench.config.interpolation import Interpolation, is_interpolated
from bench.config.settings import Settings
from bench.config.study import Study
from scenarios.errors import require

Choose: TypeAlias = Callable[[str, str], Component]


def resolved_settings(
    study: Study, first: dict[str, Any], varied: set[str], choose: Choose, moment: datetime
) -> Settings:
    """They may refer to the `first` trial's keys, but for those that the grid varies."""

    def default(key: str) -> Any:
        require(
            not {key, key.partition(".")[0]} & varied or (key in first and key not in varied),
            f"${{{key}}} has several values in this grid, and a setting such as out or name needs one; leave it out",
        )
        return study.name if key == "name" else _default(key, interpolation, choose)

    interpolation = Interpolation({key: first[key] for key in first.keys() - varied}, default, moment)
    return build(Settings, {key: interpolation[key] for key in parameters(Settings) if key in first.keys() - varied})


def _default(key: str, interpolation: Interpolation, choose: Choose) -> Any:
    group = key.partition(".")[0]
    if group in GROUPS:
        return choose(group, str(interpolation[group])).default(key)
    if key not in parameters(Settings):
        raise unknown("key in ${...}:", key, [*GROUPS, *parameters(Settings)])
    return parameters(Settings)[key].default


def references(values: Mapping[str, Any], choose: Choose, moment: datetime) -> dict[str, Any]:
    """The values that hold a ${...}, with those in the files of the data, scenario and method chosen."""
    interpolation: Interpolation = Interpolation(values, lambda key: _default(key, interpolation, choose), moment)
    presets = {
        key: value for group in GROUPS for key, value in choose(group, str(interpolation[group])).references.items()
    }
    return {key: value for key, value in {**presets, **values}.items() if is_interpolated(value)}


def resolved_trial(values: Mapping[str, Any], choose: Choose, moment: datetime) -> dict[str, Any]:
    values = {**references(values, choose, moment), **values}
    interpolation: Interpolation = Interpolation(values, lambda key: _default(key, interpolation, choose), moment)
    return interpolation.all()
