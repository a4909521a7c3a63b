"""Tuning: search on seeds, and if asked on data, that the report does not use."""

from dataclasses import replace
from importlib import metadata
from pathlib import Path

import yaml

from bench.config.components import Component
from bench.config.grid import Grid
from bench.config.overrides import command_line
from bench.config.presets import TUNED_ON
from bench.config.trial import Trial
from bench.keys import Keys
from bench.limits.maps import run_grid
from bench.loading.targets import Target
from bench.publishing.results import Results
from bench.terminal import messages
from bench.tuning.request import Budget, read_request, search_trials
from bench.tuning.search import Candidate, best, relabelled, search
from scenarios.errors import InputError, require
from scenarios.paths import write_whole


def tune(keys: Keys) -> tuple[Results, dict[str, Path]]:
    """Default, tuned and leave-one-out trials, and each contender's tuned config."""
    budget, grid, searched = read_request(keys)
    require(not grid.settings.dry_run, "tune has no dry run; try the same keys with: deblend-bench run -m dry_run=true")
    require(not grid.settings.shard, "tune chooses its trials as it goes, so it takes no shard; use scheduler=")
    name = grid.settings.name or ("tune" if grid.study.name == "run" else f"{grid.study.name}_tune")
    cases = search_trials(grid, searched, budget)
    settings = replace(grid.settings, name=f"{name}_search", score_every=0, pictures=0, keep=False)
    found = search(replace(grid, settings=settings, trials=cases), budget.budget, blind=bool(budget.leave_out))
    trials = [relabelled(trial, "default") for trial in grid.trials]
    files = {}
    for contender, candidates in found.items():
        own = [trial for trial in grid.trials if trial.labels.contender == contender]
        if (values := best(candidates)) is None:
            messages.print(f"{contender} is not tuned: none of its configs gave a score on every trial.")
        elif own:
            files[contender] = _write_config(grid.settings.folder / name, contender, own[0].method, values, cases)
            trials += [relabelled(trial.with_values(values), "tuned") for trial in own]
        if budget.leave_out:
            trials += _left_out(own, candidates)
    study = replace(grid.study, description=_description(budget), figures=())
    settings = replace(grid.settings, name=name, refine=False)
    return run_grid(
        replace(grid, settings=settings, study=study, trials=trials, command=command_line("tune", keys))
    ), files


def _left_out(trials: list[Trial], candidates: list[Candidate]) -> list[Trial]:
    """The defaults are no candidate here, since they may have been chosen on the very data that are left out."""
    drawn = [candidate for candidate in candidates if candidate.values]
    chosen = [(trial, best(drawn, without=trial.data.identity)) for trial in trials]
    return [relabelled(trial.with_values(values), "leave-one-out") for trial, values in chosen if values]


def _description(budget: Budget) -> str:
    data = f" of {', '.join(budget.tune_on)}" if budget.tune_on else ""
    text = f"Defaults, and the best of {budget.budget} configs on {budget.tune_seeds} other seeds{data}."
    if budget.leave_out:
        text += " Leave-one-out: for each data set, the config that did best on the others, not counting the defaults."
    return text


def _write_config(folder: Path, contender: str, method: Component, values: Keys, searched: list[Trial]) -> Path:
    file = folder / ("".join(character if character.isalnum() else "_" for character in contender) + "_tuned.yaml")
    folder.mkdir(parents=True, exist_ok=True)
    tuned = method.with_values(values)
    changes = {key: str(value) if isinstance(value, Target) else value for key, value in tuned.changes.items()}
    config = {"_target_": method.target.reference, **changes}
    data = [
        *method.tuned_on,
        *(str(trial.data.values.get("path") or trial.data.values.get("name") or trial.data.name) for trial in searched),
    ]
    comments = "".join(f"{TUNED_ON}{' '.join(name.splitlines())}\n" for name in dict.fromkeys(data))
    comments += f"# Searched with Optuna {metadata.version('optuna')}; another version tries other configs.\n"
    write_whole(file, (comments + yaml.safe_dump(config, sort_keys=False)).encode())
    return file


def tuned(grid: Grid, searched: Grid, configs: int) -> Grid:
    """A `grid` of one method, with the best of that many configs on the data of `searched`."""
    cases = search_trials(grid, searched, Budget(budget=configs, tune_seeds=1))
    settings = replace(grid.settings, name=f"{grid.name}_search", shard=None)
    ((contender, candidates),) = search(replace(grid, settings=settings, trials=cases), configs, blind=False).items()
    if (values := best(candidates)) is None:
        raise InputError(f"no config of {contender} gave a score on every training gather; see name={settings.name}")
    file = _write_config(settings.folder / grid.name, contender, grid.trials[0].method, values, cases)
    messages.print(f"The best of {configs} configs on the training gathers is in {file}")
    return replace(grid, trials=[trial.with_values(values) for trial in grid.trials])
