"""A trial's data and firing times, with any fault blamed on the choice that caused it."""

from bench.config.components import Component
from bench.config.grid import Trial
from bench.config.targets import describe_error
from scenarios import Schedule, Survey
from scenarios.errors import InputError, Unavailable, require


def load(data: Component) -> Survey:
    try:
        survey = data.build().load()
    except Unavailable:
        raise
    except Exception as error:
        raise InputError(f"data={data.name}: {describe_error(error)}") from error
    require(isinstance(survey, Survey), f"data={data.name} must give a scenarios.Survey")
    return survey


def schedule_for(trial: Trial, survey: Survey) -> Schedule:
    try:
        return trial.scenario.build().schedule(survey, trial.seed)
    except Exception as error:
        raise InputError(f"scenario={trial.scenario.name}: {describe_error(error)}") from error
