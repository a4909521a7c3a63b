"""From the keys of `tune` to the grid to report, and the trials to search on."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from bench.config.components import Component
from bench.config.grid import Grid, expand
from bench.config.interpolation import resolved
from bench.config.trial import Trial
from bench.keys import Keys, Sweep, build, parameters, split
from bench.trial.inputs import load, schedule_for
from bench.tuning.search import space
from scenarios.data.gathers import TRAIN
from scenarios.errors import Unavailable, require, require_positive

_FIRST_SEED = 1000


@dataclass(frozen=True, kw_only=True)
class Budget:
    """The keys that `tune` adds to those of `run`.

    Attributes:
        budget: configs tried for each method, its defaults among them.
        tune_seeds: realisations of each case that a config is scored on.
        tune_on: the data to search on; `train` is the catalogue's training gathers. None searches on those that are
            reported, except that the benchmark's study is searched on `train`.
        leave_out: `data` also reports each data set with the config that did best on the others.
    """

    budget: int = 24
    tune_seeds: int = 2
    tune_on: tuple[str, ...] | None = None
    leave_out: Literal["data"] | None = None

    def __post_init__(self) -> None:
        require_positive(self, "budget", "tune_seeds")
        require(self.tune_on is None or self.tune_on, "tune_on is empty; name data, as in tune_on=mobil,viking")
        require(not self.leave_out or self.budget > 1, "leave_out does not count the defaults; set budget=2 or more")


def read_request(given: Keys) -> tuple[Budget, Grid, Grid]:
    """The keys of `tune`, the grid to report and the grid to search. A `data.` key goes to the data that have it."""
    own, keys = split(given, parameters(Budget))
    own = resolved(given, own)
    if (names := own.get("tune_on", "train" if keys.get("study") == "benchmark_1" else None)) is not None:
        names = TRAIN if names == "train" else names if isinstance(names, list) else [names]
        own["tune_on"] = [str(name) for name in names]
    budget = build(Budget, own)
    if not budget.tune_on:
        return budget, (grid := expand(keys)), grid

    def without(dropped: set[str]) -> dict[str, Any]:
        return {key: value for key, value in keys.items() if key not in dropped}

    sources = [Component.choose("data", name) for name in budget.tune_on]
    theirs, optional = {key for one in sources for key in one.keys}, {key for one in sources for key in one.defaults}
    ours = {key for trial in expand(without(optional)).trials for key in trial.data.keys}
    searched = expand(without(ours - theirs) | {"data": Sweep(budget.tune_on)})
    return budget, expand(without(optional - ours)), searched


def search_trials(grid: Grid, searched: Grid, budget: Budget) -> list[Trial]:
    """What each config is scored on, with the methods' defaults."""
    cases = [trial for trial in searched.trials if trial.seed == searched.trials[0].seed and space(trial.method)]
    require(cases, "no method here has a search_space with keys left to search; docs/own-method.md shows one")
    require(
        not budget.leave_out or len({trial.data.identity for trial in cases}) > 1,
        "leave_out=data needs two data or more to search on; list them, as in data=mobil,viking,obs",
    )
    count, limit = budget.budget * budget.tune_seeds * len(cases), grid.settings.max_trials
    require(
        count <= limit,
        f"budget={budget.budget} and tune_seeds={budget.tune_seeds} make a search of {count:,} trials, over the limit "
        f"of {limit:,}; lower them, or set max_trials={count}",
    )
    reported = {(trial.data.identity, trial.scenario.identity) for trial in grid.trials}
    for case, trial in {(trial.data.identity, trial.scenario.identity): trial for trial in cases}.items():
        if case in reported:
            _require_fresh_realisations(trial)
    first = max(_FIRST_SEED, 1 + max(trial.seed for trial in grid.trials))
    return [trial.with_seed(first + n) for n in range(budget.tune_seeds) for trial in cases]


def _require_fresh_realisations(trial: Trial) -> None:
    try:
        survey = load(trial.data)
    except Unavailable:
        return
    one, other = (schedule_for(replace(trial, seed=seed), survey) for seed in (0, 1))
    require(
        one.noise_db is not None or not np.array_equal(one.times, other.times, equal_nan=True),
        f"every seed of {trial.labels.case} is the same recording, so a tuned score there would not be a fair "
        "one; tune on a random scenario like it, such as scenario=continuous",
    )
