"""`score`: one method on the fixed benchmark, set among the scores that ship with the package."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from bench.benchmark import protocol
from bench.benchmark.entries import read_entries, shipped
from bench.config import overrides
from bench.config.fields import build, parameters, unknown
from bench.config.grid import Grid, Trial, expand
from bench.config.overrides import Sweep
from bench.config.study import FigureSpec
from bench.publishing.folder import publish
from bench.publishing.results import Results
from bench.studies.runner import Runner, finish, sharded
from bench.studies.tuning import tuned_on_train
from bench.tracking.plan import EXTRA_LABEL, Plan
from bench.training.leaks import Leaks
from bench.trial.inputs import load
from scenarios.errors import InputError, require

# The keys of `run` that leave the recordings, and the way that they are scored, as they are.
_FREE_KEYS = (
    *("out", "name", "tracking_uri", "jobs", "threads", "scheduler", "timeout", "force", "max_memory_gb", "shard"),
    *("train_on", "train_blends", "method", "repair"),
)


@dataclass(frozen=True, kw_only=True)
class ScoreOptions:
    """The keys of `score`.

    Attributes:
        quick: a first look, on a few of the recordings.
        rerun: run the built-in methods here too, and use those scores.
        beside: other people's entry.csv files, to go on the same board.
        tune: first search the method's `search_space` on the training gathers, trying `budget` configs.
    """

    quick: bool = False
    rerun: bool = False
    beside: tuple[str, ...] = ()
    tune: bool = False
    budget: int = 24


def score(words: Sequence[str]) -> Results:
    """Run what is not finished, and publish the method's place."""
    options, method_words, run_words = _read(words)
    grid = benchmark_grid([*method_words, *run_words], options.quick)
    others = _entries_beside(options.beside)
    protocol.require_pinned(grid.trials)
    if options.tune:
        grid = tuned_on_train(grid, [*method_words, *run_words], options.budget)
    taken = {*shipped().method, *others.get("method", ())}
    name = grid.trials[0].method.name
    name = f"{name} (yours)" if name in taken else name
    own = [_renamed(trial, name) for trial in grid.trials]
    figure = {"method": name, "quick": options.quick, "tuned_on_test": _was_tuned_on_test(own)}
    figure["beside"] = json.loads(others.to_json(orient="values"))
    study = replace(grid.study, figures=(FigureSpec("benchmark", options=figure),))
    grid = replace(grid, trials=own, study=study, command=overrides.command_line("score", *words))
    rivals = _built_in(shipped().method.unique(), run_words, options.quick) if options.rerun else []
    timed = [trial for trial in _built_in([protocol.YARDSTICK], run_words, True) if protocol.is_timed(trial.labels)]
    yardstick = [replace(trial, labels={**trial.labels, EXTRA_LABEL: 0}) for trial in timed]
    plan = Plan.of(replace(grid, trials=own + rivals)).with_extra(yardstick)
    with Runner(grid) as runner:
        wanted = sharded(own + rivals + yardstick, grid.settings.shard)
        runner.submit(wanted)
        runner.ledger.save_plan(plan)
        finish(runner, grid.name, wanted)
    return publish(runner.ledger, plan, grid.settings.folder)


def benchmark_grid(words: Sequence[str], quick: bool = False) -> Grid:
    """The benchmark's trials of the methods that `words` name."""
    narrowed = overrides.arguments({"data": Sweep(protocol.QUICK_GATHERS), "seeds": 1}) if quick else []
    return expand([f"study={protocol.STUDY}", "name=score", *words, *narrowed], multirun=True)


def _read(words: Sequence[str]) -> tuple[ScoreOptions, list[str], list[str]]:
    """The keys of `score` itself, the words that describe the method, and those on how to run it."""
    words = [word if "=" in word and not Path(word).is_file() else f"method={word}" for word in words]
    require(
        sum(word.startswith("method=") for word in words) == 1,
        "give one method to score, as in: deblend-bench score mine.py",
    )
    own: dict[str, Any] = {}
    method_words, run_words = list[str](), list[str]()
    for word in words:
        key, _, text = word.lstrip("+").partition("=")
        if key == "beside":
            files = [text] if Path(text).is_file() else text.strip("[]").split(",")
            own["beside"] = [*own.get("beside", ()), *(file.strip("'\"") for file in files)]
            continue
        value, group = overrides.parse_unresolved([word])[key], key.partition(".")[0]
        require(
            not isinstance(value, Sweep) or len(value) == 1,
            f"score takes one method with one config, so {key} cannot be swept; tune=true searches for the best",
        )
        if key in parameters(ScoreOptions):
            own[key] = value
        elif group in ("data", "scenario", "seed", "seeds", "study", "shooting"):
            raise InputError(f"the benchmark's recordings are fixed, so score takes no {key}; use deblend-bench run")
        elif group not in _FREE_KEYS:
            raise unknown("key", key, [*_FREE_KEYS, *parameters(ScoreOptions)])
        else:
            (method_words if group in ("method", "repair") else run_words).append(word)
    return build(ScoreOptions, own), method_words, run_words


def _built_in(methods: Sequence[str], run_words: Sequence[str], quick: bool) -> list[Trial]:
    return benchmark_grid([*overrides.arguments({"method": Sweep(methods)}), *run_words], quick).trials


def _renamed(trial: Trial, name: str) -> Trial:
    phrases = trial.labels["phrases"] | {"contender": {"method": name}}
    return replace(trial, labels={**trial.labels, "contender": name, "phrases": phrases})


def _entries_beside(files: Sequence[str]) -> pd.DataFrame:
    """An entry whose name is taken gets its file's name too."""
    taken, frames = set(shipped().method), []
    for file in files:
        entries = read_entries(file)
        entries["method"] = [f"{name} ({file})" if name in taken else name for name in entries.method]
        require(taken.isdisjoint(entries.method), f"beside names {file} twice; give it once")
        taken |= set(entries.method)
        frames.append(entries)
    return pd.concat(frames) if frames else pd.DataFrame()


def _was_tuned_on_test(trials: Sequence[Trial]) -> bool:
    """Also whether it was trained on a test gather that a quick look leaves out."""
    leaks, (first, *_) = Leaks(tuning_counts=True), trials
    gathers = {trial.data.name: trial.data for trial in benchmark_grid(["method=pseudo", "seeds=1"]).trials}
    return any(leaks.is_leak(replace(first, data=data), partial(load, data)) for data in gathers.values())
