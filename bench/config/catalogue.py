"""Every choice of data, scenario, method and study, with a line on each."""

from bench.config.components import GROUPS, Component, choices
from bench.config.overrides import arguments
from bench.config.study import Study, study_names
from scenarios import InputError


def entries() -> list[tuple[str, str, str]]:
    components = [(group, name, _summary(group, name)) for group in GROUPS for name in choices(group)]
    return components + [("study", name, Study.find(name).description) for name in study_names()]


def _summary(group: str, name: str) -> str:
    try:
        component = Component.choose(group, name)
        preset = " ".join(arguments(component.changes))
        return component.summary + f" With {preset}" * bool(preset)
    except InputError as error:  # One broken plug-in must not hide the rest.
        return f"Broken: {error}"
