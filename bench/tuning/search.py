"""The search: every method gets the same number of configs, each scored on the same trials."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bench.config.components import Component
from bench.config.grid import Grid
from bench.config.trial import Trial
from bench.keys import Keys
from bench.running.runner import run_trials
from bench.tracking.plan import entries_of
from methods import Span
from scenarios.errors import InputError, import_extra

# Configs a method tries between two looks at the scores. It is fixed, so that the search does not depend on `jobs`.
_ROUND = 4
# Keys drawn one by one may not go together. Such a draw costs none of the budget, up to this many in a row.
_REDRAWS = 20


@dataclass(frozen=True)
class Candidate:
    """A config that was tried.

    Attributes:
        values: by dotted key; empty for the defaults.
        scores: the metric, by the identities of data and scenario, and the seed. It is NaN where the trial failed,
            and where it was n/a although another config has a score there: refusing hard data must not raise a mean.
    """

    values: Keys
    scores: dict[tuple[str, str, int], float]

    def score(self, without: str | None = None) -> float:
        scores = [score for (data, *_), score in self.scores.items() if data != without]
        return float(np.mean(scores)) if scores else np.nan


def best(candidates: Collection[Candidate], without: str | None = None) -> Keys | None:
    """The values with the highest mean, leaving out the data `without`; None if none has a score."""
    scored = [candidate for candidate in candidates if not np.isnan(candidate.score(without))]
    return max(scored, key=lambda candidate: candidate.score(without)).values if scored else None


def search(grid: Grid, budget: int, blind: bool) -> dict[str, list[Candidate]]:
    """Try `budget` configs of each contender on its trials in `grid`. The methods' rounds run side by side.

    A `blind` search draws at random, so that no score has a say in what is tried next.
    """
    optuna = import_extra("optuna", "tune")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    samplers = optuna.samplers
    methods = {trial.labels.contender: trial.method for trial in grid.trials}
    searches = {
        contender: optuna.create_study(
            direction="maximize",
            sampler=samplers.RandomSampler(seed=0) if blind else samplers.TPESampler(n_startup_trials=7, seed=0),
        )
        for contender in methods
    }
    found: dict[str, list[Candidate]] = {contender: [] for contender in methods}
    for start in range(0, budget, _ROUND):
        asked = []
        for contender, method in methods.items():
            for number in range(start, min(start + _ROUND, budget)):
                attempt, values = _draw(searches[contender], method) if number else (None, {})
                own = [trial for trial in grid.trials if trial.labels.contender == contender]
                if values is not None:
                    trials = [relabelled(trial.with_values(values), f"#{number}") for trial in own]
                    asked.append((contender, attempt, values, trials))
        scores = _scores(replace(grid, trials=[trial for *_, trials in asked for trial in trials])) if asked else {}
        attempts = []
        for contender, attempt, values, trials in asked:
            applied = (one for one in trials if one.key in scores)
            candidate = Candidate(
                values, {(one.data.identity, one.scenario.identity, one.seed): scores[one.key] for one in applied}
            )
            found[contender].append(candidate)
            attempts.append((contender, attempt, candidate))
        for candidates in found.values():
            _hold_to_the_same_trials(candidates)
        for contender, attempt, candidate in attempts:
            if attempt:
                searches[contender].tell(attempt, float(np.nan_to_num(candidate.score(), nan=-np.inf)))
    return found


def space(method: Component) -> dict[str, Any]:
    """What the method declares, less the keys that were set."""
    declared = getattr(method.build(), "search_space", {})
    for key in declared:
        if not method.takes(f"method.{key}"):
            raise InputError(f"the search_space of {method.name} names '{key}', which is not one of its parameters")
    return {key: options for key, options in declared.items() if key not in method.changes}


def relabelled(trial: Trial, parameters: str) -> Trial:
    labels = trial.labels.with_values({"parameters": parameters})
    if parameters != "default":
        labels = replace(labels, contender_words={**labels.contender_words, "parameters": parameters})
    return replace(trial, labels=labels)


def _hold_to_the_same_trials(candidates: list[Candidate]) -> None:
    scored = {trial for candidate in candidates for trial, score in candidate.scores.items() if not np.isnan(score)}
    for candidate in candidates:
        candidate.scores.update(dict.fromkeys(scored - candidate.scores.keys(), np.nan))


def _scores(grid: Grid) -> dict[str, float]:
    """The metric by trial key, with the sign that makes higher better, for the trials that apply."""
    frame = run_trials(grid).frame(entries_of(grid.trials)).query("status != 'n/a'")
    return dict(
        zip(frame.trial, grid.goal.sign * frame.reindex(columns=[grid.goal.metric]).squeeze(axis=1), strict=True)
    )


def _draw(search: Any, method: Component) -> tuple[Any, Keys | None]:
    """Optuna's next trial that the method accepts, and its values."""
    for _ in range(_REDRAWS):
        attempt = search.ask()
        values = {f"method.{key}": _suggest(attempt, key, options) for key, options in space(method).items()}
        try:
            method.with_values(values).build()
        except InputError:
            search.tell(attempt, -np.inf)
        else:
            return attempt, values
    return None, None


def _suggest(attempt: Any, key: str, options: Any) -> Any:
    if not isinstance(options, Span):
        return options[attempt.suggest_categorical(key, list(range(len(options))))]
    if isinstance(options.low, int) and isinstance(options.high, int):
        return attempt.suggest_int(key, options.low, options.high, log=options.log)
    return float(f"{attempt.suggest_float(key, options.low, options.high, log=options.log):.3g}")
