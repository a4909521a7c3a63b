"""The further metrics that a command asks for: built in, in a user's file, or a caller's functions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from bench.config.components import given_component
from bench.config.settings import Settings
from bench.identity.code import fingerprint
from bench.identity.digests import digest
from bench.keys import REQUIRED, parameters, unknown
from bench.loading.targets import FUNCTION, Target
from reports.columns import CONDITIONS, MARKS, SCORES, column_of, is_logged
from scenarios.errors import require

_BUILT_IN = "bench.trial.further_metrics"
# What a metric gets besides the clean data and the estimate, if it names it.
OFFERED = ("dt", "geometry", "velocities")
_OTHER_COLUMNS = (
    *("method", "data", "scenario", "seed", "status", "reason", "run_id", "trial", "command", "contender", "case"),
    *("pooled", "labels", "config", "reads", "holds", "metrics", "lower_is_better", "settings", "model", "time"),
)


@dataclass(frozen=True)
class Metric:
    """A function `name(clean, estimate)`. `version` changes with its code, and with the velocities that were given."""

    name: str
    target: Target
    version: str
    lower_is_better: bool


def metrics_of(settings: Settings) -> tuple[Metric, ...]:
    """Those of `metrics`, and the one that `metric` names if it is built in."""
    if not settings.metrics and is_logged(settings.metric):
        return ()
    built_in, metrics = _functions_in(_BUILT_IN), dict[str, Metric]()
    for choice in settings.metrics:
        for name, target in _chosen(choice, built_in).items():
            require(name not in metrics, f"two metrics are called {name}; give it once, or rename one")
            metrics[name] = _metric(name, target, settings)
    if settings.metric not in metrics and settings.metric in built_in:
        metrics[settings.metric] = _metric(settings.metric, built_in[settings.metric], settings)
    if not (settings.metric in metrics or is_logged(settings.metric)):
        raise unknown("metric", settings.metric, [*SCORES, *metrics])
    return tuple(metrics.values())


def _chosen(choice: str, built_in: dict[str, Target]) -> dict[str, Target]:
    if given := given_component(FUNCTION, choice):
        return {choice: given.target}
    if choice in built_in:
        return {choice: built_in[choice]}
    if choice.endswith(".py"):
        found = _functions_in(choice)
        require(found, f"{choice} holds no metric; define a function such as: def mae(clean, estimate)")
        return found
    if ":" in choice:
        return {choice.rpartition(":")[2]: Target.find(FUNCTION, choice)}
    require(not is_logged(choice), f"every trial has {choice} already; leave it out of metrics=")
    raise unknown("metric", choice, [*built_in, "FILE.py"])


def _functions_in(place: str) -> dict[str, Target]:
    """A module's own public functions, but for helpers that could not be called as a metric is."""
    whole = Target.find(FUNCTION, place if place.endswith(".py") else f"{place}:")
    return {name: replace(whole, name=name) for name, function in whole.functions().items() if _fits(function)}


def _fits(function: Callable[..., Any]) -> bool:
    taken = list(parameters(function).items())
    return len(taken) >= 2 and all(name in OFFERED or one.default is not REQUIRED for name, one in taken[2:])


def _metric(name: str, target: Target, settings: Settings) -> Metric:
    function = target.load()
    require(_fits(function), f"the metric {name} must take (clean, estimate), and may also take {', '.join(OFFERED)}")
    is_taken = is_logged(name) or name in (*_OTHER_COLUMNS, *MARKS, *CONDITIONS) or name.startswith("note_")
    require(name.isidentifier() and not is_taken, f"a metric cannot be called {name}, as a column is; rename it")
    velocities = settings.velocities if "velocities" in parameters(function) else None
    version = digest(target.version, fingerprint(*target.files), velocities)
    return Metric(name, target, version, bool(getattr(function, "lower_is_better", column_of(name).lower_is_better)))
