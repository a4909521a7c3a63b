"""Tuning: every method gets the same number of configs, scored on seeds that no report uses."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from bench.config import overrides
from bench.config.components import Component
from bench.config.fields import build, parameters
from bench.config.grid import Grid, Trial, expand
from bench.publishing.folder import Results
from bench.studies.runner import run_grid, run_trials
from bench.terminal import messages
from bench.tracking.plan import Plan
from bench.trial.inputs import load, schedule_for
from methods import Span
from scenarios.errors import InputError, import_extra, require, require_positive
from scenarios.paths import write_whole

_FIRST_SEED = 1000
# Configs a method tries between two looks at the scores. It is fixed, so that the search does not depend on `jobs`.
_ROUND = 4


@dataclass(frozen=True, kw_only=True)
class Budget:
    """The keys that `tune` adds to those of `run`.

    Attributes:
        budget: configs tried for each method, its defaults among them.
        tune_seeds: realisations of each case that a config is scored on.
    """

    budget: int = 24
    tune_seeds: int = 2

    def __post_init__(self) -> None:
        require_positive(self, "budget", "tune_seeds")


def tune(words: list[str]) -> tuple[Results, dict[str, Path]]:
    """Default and tuned trials, and each contender's tuned config."""
    own = [word for word in words if word.partition("=")[0] in parameters(Budget)]
    budget = build(Budget, overrides.parse(own))
    grid = expand([word for word in words if word not in own], multirun=True)
    require(not grid.settings.dry_run, "tune has no dry run; try the same keys with: deblend-bench run -m dry_run=true")
    name = grid.settings.name or ("tune" if grid.study.name == "run" else f"{grid.study.name}_tune")
    methods = {trial.labels["contender"]: trial.method for trial in grid.trials if _space(trial.method)}
    require(methods, "no method here has a search_space with keys left to search; docs/own-method.md shows one")
    _require_fresh_realisations(grid)
    best = _search(replace(grid, settings=replace(grid.settings, name=f"{name}_search")), methods, budget)
    trials = [_relabelled(trial, "default") for trial in grid.trials]
    files = {}
    for contender, values in best.items():
        files[contender] = _write_config(grid.settings.folder / name, contender, methods[contender], values)
        tuned = [_with_values(trial, values) for trial in grid.trials if trial.labels["contender"] == contender]
        trials += [_relabelled(trial, "tuned") for trial in tuned]
    description = f"Defaults, and the best of {budget.budget} configs on {budget.tune_seeds} other seeds."
    study = replace(grid.study, description=description, figures=())
    results = run_grid(Grid(replace(grid.settings, name=name), study, trials, overrides.command_line("tune", *words)))
    return results, files


def _space(method: Component) -> dict[str, Any]:
    """What the method declares, less the keys that were set."""
    declared = getattr(method.target.load(), "search_space", {})
    for key in declared.keys() - method.values.keys():
        raise InputError(f"the search_space of {method.name} names '{key}', which is not one of its parameters")
    return {key: options for key, options in declared.items() if key not in method.changes}


def _require_fresh_realisations(grid: Grid) -> None:
    for trial in {(trial.data.identity, trial.scenario.identity): trial for trial in grid.trials}.values():
        survey = load(trial.data)
        one, other = (schedule_for(replace(trial, seed=seed), survey) for seed in (0, 1))
        require(
            one.noise_db is not None or not np.array_equal(one.times, other.times, equal_nan=True),
            f"every seed of {trial.labels['case']} is the same recording, so a tuned score there would not be a fair "
            "one; tune on a random scenario like it, such as scenario=continuous",
        )


def _search(grid: Grid, methods: Mapping[str, Component], budget: Budget) -> dict[str, dict[str, Any]]:
    """Each contender's best values, by mean q_db over the cases. The methods' rounds run side by side."""
    optuna = import_extra("optuna", "tune")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    first = max(_FIRST_SEED, 1 + max(trial.seed for trial in grid.trials))
    cases = [trial for trial in grid.trials if trial.seed == grid.trials[0].seed]
    cases = [replace(trial, seed=first + n) for n in range(budget.tune_seeds) for trial in cases]
    searches = {
        contender: optuna.create_study(
            direction="maximize", sampler=optuna.samplers.TPESampler(n_startup_trials=7, seed=0)
        )
        for contender in methods
    }
    scores: dict[str, list[tuple[float, dict[str, Any]]]] = {contender: [] for contender in methods}
    settings = replace(grid.settings, score_every=0, pictures=0)
    for start in range(0, budget.budget, _ROUND):
        asked, trials = {}, []
        for contender, method in methods.items():
            for number in range(start, min(start + _ROUND, budget.budget)):
                attempt = searches[contender].ask() if number else None
                values = {key: _suggest(attempt, key, span) for key, span in _space(method).items() if attempt}
                asked[contender, number] = attempt, values
                own = [_with_values(trial, values) for trial in cases if trial.labels["contender"] == contender]
                trials += [_relabelled(trial, f"#{number}") for trial in own if _is_valid(trial.method)]
        tried = replace(grid, settings=settings, trials=trials)
        frame = run_trials(tried).frame(Plan.of(tried)).query("status != 'n/a'") if trials else None
        for (contender, number), (attempt, values) in asked.items():
            score = (
                np.nan if frame is None else frame.q_db[frame.contender == f"{contender} #{number}"].mean(skipna=False)
            )
            if attempt:
                searches[contender].tell(attempt, -np.inf if np.isnan(score) else score)
            scores[contender] += [(score, values)] * (not np.isnan(score))
    for contender in [contender for contender, found in scores.items() if not found]:
        messages.print(f"{contender} is not tuned: none of its configs gave a score here.")
    return {contender: max(found, key=lambda pair: pair[0])[1] for contender, found in scores.items() if found}


def _suggest(attempt: Any, key: str, options: Any) -> Any:
    if not isinstance(options, Span):
        return options[attempt.suggest_categorical(key, list(range(len(options))))]
    if isinstance(options.low, int) and isinstance(options.high, int):
        return attempt.suggest_int(key, options.low, options.high, log=options.log)
    return float(f"{attempt.suggest_float(key, options.low, options.high, log=options.log):.3g}")


def _is_valid(method: Component) -> bool:
    """Values drawn one by one may not go together."""
    try:
        method.build()
    except InputError:
        return False
    return True


def _with_values(trial: Trial, values: Mapping[str, Any]) -> Trial:
    dotted = {f"method.{key}": value for key, value in values.items()}
    arguments = (*trial.arguments, *overrides.arguments(dotted))
    return replace(trial, method=trial.method.with_values(dotted), arguments=arguments)


def _relabelled(trial: Trial, parameters: str) -> Trial:
    labels = {**trial.labels, "seed": trial.seed, "parameters": parameters}
    if parameters != "default":
        labels["contender"] += f" {parameters}"
        labels["phrases"] = labels["phrases"] | {
            "contender": labels["phrases"]["contender"] | {"parameters": parameters}
        }
    return replace(trial, labels=labels)


def _write_config(folder: Path, contender: str, method: Component, values: Mapping[str, Any]) -> Path:
    file = folder / ("".join(character if character.isalnum() else "_" for character in contender) + "_tuned.yaml")
    folder.mkdir(parents=True, exist_ok=True)
    config = {"_target_": method.target.reference, **method.changes, **values}
    write_whole(file, yaml.safe_dump(config, sort_keys=False).encode())
    return file
