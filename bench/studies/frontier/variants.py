"""A trial of the grid, moved along one key or given more iterations."""

from dataclasses import replace
from typing import Any

from bench.config import overrides
from bench.config.grid import Trial

ITERATIONS = "method.iterations"


def is_iterative(trial: Trial, searched: str) -> bool:
    """Whether it has iterations to double."""
    return searched != ITERATIONS and type(trial.config.get(ITERATIONS)) is int


def variant(trial: Trial, key: str, value: float, doublings: int) -> Trial:
    """The trial that `run` would make with those values. Its labels hold them, and still name the same contender."""
    values: dict[str, Any] = {key: round(value) if isinstance(trial.config[key], int) else value}
    labels = {**trial.labels, **values, "doublings": doublings}
    if is_iterative(trial, key):
        labels["iteration_budget"] = trial.config[ITERATIONS] * 2**doublings
        values |= {ITERATIONS: labels["iteration_budget"]} if doublings else {}
    components: dict[str, Any] = trial.components
    for name, own in values.items():
        group = name.partition(".")[0]
        components[group] = components[group].with_values({name: own})
    kept = [argument for argument in trial.arguments if argument.partition("=")[0] not in values]
    return replace(trial, **components, labels=labels, arguments=(*kept, *overrides.arguments(values)))
