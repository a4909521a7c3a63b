"""Tuning: search on seeds, and if asked on data, that the report does not use."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np
import yaml

from bench.benchmark.protocol import STUDY
from bench.config import overrides
from bench.config.components import Component
from bench.config.fields import REQUIRED, build, parameters
from bench.config.grid import Grid, Trial, expand
from bench.config.presets import TUNED_ON
from bench.config.targets import Target
from bench.publishing.folder import Results
from bench.studies.runner import run_grid
from bench.studies.tuning_search import Candidate, Values, best, relabelled, search, space, with_values
from bench.terminal import messages
from bench.trial.inputs import load, schedule_for
from scenarios.data.gathers import TRAIN
from scenarios.errors import InputError, Unavailable, require, require_positive
from scenarios.paths import write_whole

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


def tune(words: list[str]) -> tuple[Results, dict[str, Path]]:
    """Default, tuned and leave-one-out trials, and each contender's tuned config."""
    budget, grid, searched = _read(words)
    require(not grid.settings.dry_run, "tune has no dry run; try the same keys with: deblend-bench run -m dry_run=true")
    require(not grid.settings.shard, "tune chooses its trials as it goes, so it takes no shard; use scheduler=")
    name = grid.settings.name or ("tune" if grid.study.name == "run" else f"{grid.study.name}_tune")
    cases = _search_trials(grid, searched, budget)
    settings = replace(grid.settings, name=f"{name}_search", score_every=0, pictures=0)
    found = search(replace(grid, settings=settings, trials=cases), budget.budget, blind=bool(budget.leave_out))
    trials = [relabelled(trial, "default") for trial in grid.trials]
    files = {}
    for contender, candidates in found.items():
        own = [trial for trial in grid.trials if trial.labels["contender"] == contender]
        if (values := best(candidates)) is None:
            messages.print(f"{contender} is not tuned: none of its configs gave a score on every trial.")
        elif own:
            files[contender] = _write_config(grid.settings.folder / name, contender, own[0].method, values, cases)
            trials += [relabelled(with_values(trial, values), "tuned") for trial in own]
        if budget.leave_out:
            trials += _left_out(own, candidates)
    study = replace(grid.study, description=_description(budget), figures=())
    results = run_grid(Grid(replace(grid.settings, name=name), study, trials, overrides.command_line("tune", *words)))
    return results, files


def tuned_on_train(grid: Grid, words: list[str], configs: int) -> Grid:
    """The benchmark's `grid` of one method, with the config that does best on the training gathers, shot alike."""
    budget, data = Budget(budget=configs, tune_seeds=1), overrides.arguments({"data": overrides.Sweep(TRAIN)})
    cases = _search_trials(grid, expand([f"study={STUDY}", *words, *data, "seeds=1"]), budget)
    settings = replace(grid.settings, name=f"{grid.name}_search", shard=None)
    ((contender, candidates),) = search(replace(grid, settings=settings, trials=cases), configs, blind=False).items()
    if (values := best(candidates)) is None:
        raise InputError(f"no config of {contender} gave a score on every training gather; see name={settings.name}")
    file = _write_config(settings.folder / grid.name, contender, grid.trials[0].method, values, cases)
    messages.print(f"The best of {configs} configs on the training gathers is in {file}")
    return replace(grid, trials=[with_values(trial, values) for trial in grid.trials])


def _read(words: list[str]) -> tuple[Budget, Grid, Grid]:
    """The keys of `tune`, the grid to report and the grid to search. A `data.` key goes to the data that have it."""
    keys = {word: word.lstrip("+").partition("=")[0] for word in words}
    values = overrides.parse(word for word in words if keys[word] in parameters(Budget))
    if f"study={STUDY}" in words:
        values.setdefault("tune_on", "train")
    if (names := values.get("tune_on")) is not None:
        names = TRAIN if names == "train" else names if isinstance(names, list) else [names]
        values["tune_on"] = [str(name) for name in names]
    budget, words = build(Budget, values), [word for word in words if keys[word] not in parameters(Budget)]
    if not budget.tune_on:
        return budget, (grid := expand(words, multirun=True)), grid

    def without(dropped: set[str]) -> list[str]:
        return [word for word in words if keys[word] not in dropped]

    theirs = {
        f"data.{key}": parameter.default
        for name in budget.tune_on
        for key, parameter in parameters(Component.choose("data", name).target.load()).items()
    }
    optional = {key for key, default in theirs.items() if default is not REQUIRED}
    ours = {key for trial in expand(without(optional), multirun=True).trials for key in trial.data.keys}
    data = overrides.arguments({"data": overrides.Sweep(budget.tune_on)})
    searched = expand([*without(ours - theirs.keys()), *data], multirun=True)
    return budget, expand(without(optional - ours), multirun=True), searched


def _search_trials(grid: Grid, searched: Grid, budget: Budget) -> list[Trial]:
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
    return [replace(trial, seed=first + n) for n in range(budget.tune_seeds) for trial in cases]


def _require_fresh_realisations(trial: Trial) -> None:
    try:
        survey = load(trial.data)
    except Unavailable:
        return
    one, other = (schedule_for(replace(trial, seed=seed), survey) for seed in (0, 1))
    require(
        one.noise_db is not None or not np.array_equal(one.times, other.times, equal_nan=True),
        f"every seed of {trial.labels['case']} is the same recording, so a tuned score there would not be a fair "
        "one; tune on a random scenario like it, such as scenario=continuous",
    )


def _left_out(trials: list[Trial], candidates: list[Candidate]) -> list[Trial]:
    """The defaults are no candidate here, since they may have been chosen on the very data that are left out."""
    drawn = [candidate for candidate in candidates if candidate.values]
    chosen = [(trial, best(drawn, without=trial.data.identity)) for trial in trials]
    return [relabelled(with_values(trial, values), "leave-one-out") for trial, values in chosen if values]


def _description(budget: Budget) -> str:
    data = f" of {', '.join(budget.tune_on)}" if budget.tune_on else ""
    text = f"Defaults, and the best of {budget.budget} configs on {budget.tune_seeds} other seeds{data}."
    if budget.leave_out:
        text += " Leave-one-out: for each data set, the config that did best on the others, not counting the defaults."
    return text


def _write_config(folder: Path, contender: str, method: Component, values: Values, searched: list[Trial]) -> Path:
    file = folder / ("".join(character if character.isalnum() else "_" for character in contender) + "_tuned.yaml")
    folder.mkdir(parents=True, exist_ok=True)
    tuned = method.with_values({f"method.{key}": value for key, value in values.items()})
    changes = {key: str(value) if isinstance(value, Target) else value for key, value in tuned.changes.items()}
    config = {"_target_": method.target.reference, **changes}
    data = [
        *method.tuned_on,
        *(str(trial.data.values.get("path") or trial.data.values.get("name") or trial.data.name) for trial in searched),
    ]
    comments = "".join(f"{TUNED_ON}{' '.join(name.splitlines())}\n" for name in dict.fromkeys(data))
    write_whole(file, (comments + yaml.safe_dump(config, sort_keys=False)).encode())
    return file
