"""A trial's data and firing times, with any fault blamed on the choice that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from bench.config.components import Component
from bench.config.trial import Trial
from bench.identity.watching import Watch
from bench.loading.targets import describe_error
from scenarios import Schedule, Survey
from scenarios.errors import InputError, Unavailable, require


class InputWatches(dict[str, Watch]):
    """What each data source and scenario has read in this process, by its identity."""

    @contextmanager
    def recording(self, component: Component) -> Iterator[None]:
        """Built-in ones read only the files that their keys name, and files that are pinned by a checksum."""
        is_new = component.identity not in self
        watch = self.setdefault(component.identity, Watch([component.target]))
        if component.target.built_in:
            if is_new:
                watch.name(component.blueprint.paths)
            yield
            return
        with watch.recording():
            if is_new:
                component.target.load(afresh=True)
                component.blueprint.build_watched(watch)
            yield


def load(data: Component) -> Survey:
    try:
        with data.blueprint.in_place():
            survey = data.build().load()
    except Unavailable:
        raise
    except Exception as error:
        raise InputError(f"data={data.name}: {describe_error(error)}") from error
    require(isinstance(survey, Survey), f"data={data.name} must give a scenarios.Survey")
    return survey


def schedule_for(trial: Trial, survey: Survey) -> Schedule:
    try:
        with trial.scenario.blueprint.in_place():
            schedule = trial.scenario.build().schedule(survey, trial.seed)
    except Exception as error:
        raise InputError(f"scenario={trial.scenario.name}: {describe_error(error)}") from error
    return schedule if trial.times is None else replace(schedule, times=np.array(trial.times))
