"""`score`: one method on the fixed benchmark, set among the scores that ship with the package."""

import json
from dataclasses import dataclass, replace
from functools import partial

from bench.benchmark.elsewhere import estimates_grid
from bench.benchmark.entries import entries_beside, has_entry
from bench.benchmark.findings import Scoring
from bench.benchmark.overview import publish_overview
from bench.benchmark.track import YARDSTICK, Track
from bench.benchmark.tracks import ALL, tracks_of
from bench.config.components import Component, prefetch
from bench.config.figures import FigureSpec
from bench.config.grid import swept
from bench.config.overrides import command_line
from bench.config.trial import REPAIR_DEFAULTS, Trial
from bench.keys import Keys, Sweep, build, parameters, split, unknown
from bench.publishing.folder import publish
from bench.publishing.results import Results
from bench.running.runner import Runner
from bench.terminal import messages
from bench.tracking.plan import Plan
from bench.training.leaks import Leaks, files_of
from bench.trial.inputs import load
from bench.tuning.running import tuned
from scenarios.data.downloads import fetched
from scenarios.errors import InputError, require

# The keys of `run` that leave the recordings, and the way that they are scored, as they are.
_FREE_KEYS = (
    *("out", "name", "tracking_uri", "jobs", "threads", "scheduler", "timeout", "force", "max_memory_gb", "shard"),
    *("train_on", "train_blends", "method", "repair", "metrics", "keep", "recheck"),
)


@dataclass(frozen=True, kw_only=True)
class ScoreOptions:
    """The keys of `score`.

    Attributes:
        quick: a first look, on a few of the recordings.
        rerun: run the built-in methods here too, and use those scores.
        beside: other people's entry.csv files, to go on the same board.
        tune, budget: first search the method's `search_space` on the track's training data, trying `budget` configs.
        track: by its name, which the results' name then ends in, or `all`. By default, Benchmark 1.
        estimates: in place of a method, a folder of its results for the files that `export` wrote.
    """

    quick: bool = False
    rerun: bool = False
    beside: tuple[str, ...] = ()
    tune: bool = False
    budget: int = 24
    track: str | None = None
    estimates: str | None = None


def score(given: Keys) -> Results:
    """Run what is not finished, and publish the method's place."""
    options, keys = _read(given)
    tracks, command = tracks_of(options.track), command_line("score", given)
    if options.track != ALL:
        named = {"name": f"score_{options.track}"} if options.track else {}
        return _score(tracks[0], options, {**named, **keys}, command)
    beside = {track: tuple(file for file in options.beside if has_entry(track, file)) for track in tracks}
    for file in set(options.beside).difference(*beside.values()):
        raise InputError(f"{file} has no scores on any track; give the entry.csv that score wrote")
    fetched(file for track in tracks for file in track.files(options.quick))
    name, results = keys.get("name", "score"), {}
    for track in tracks:
        messages.print(f"Track {track.name}")
        own = {"name": f"{name}_{track.name}"}
        others = {"beside": beside[track]} if beside[track] else {}
        alone = command_line("score", split(given, ["beside"])[1] | {"track": track.name} | own | others)
        results[track] = _score(track, replace(options, beside=beside[track]), {**keys, **own}, alone)
    return publish_overview(results, f"{name}_{ALL}", options.quick, command)


def _score(track: Track, options: ScoreOptions, keys: Keys, command: str) -> Results:
    if options.estimates is None:
        grid = track.grid(keys, options.quick)
    else:
        grid = estimates_grid(track, keys, options.quick, options.estimates)
    others = entries_beside(track, options.beside)
    fetched(track.files(options.quick))
    track.require_pinned(grid.trials)
    if options.tune:
        grid = tuned(grid, track.grid({**keys, "data": Sweep(track.training), "seeds": 1}), options.budget)

    method = grid.trials[0].method
    name, built_in = method.name, Sweep(track.shipped().method.unique())
    name = f"{name} (yours)" if name in (*built_in, *others.get("method", ())) else name
    own = [replace(trial, labels=replace(trial.labels, contender_words={"method": name})) for trial in grid.trials]
    _, how = split(keys, ["method", "repair"])
    rivals = track.grid(how | {"method": built_in}, options.quick).trials if options.rerun else []
    # An estimate from elsewhere has no time.
    timed = [] if options.estimates else track.grid(how | {"method": YARDSTICK}, quick=True).trials
    yardstick = [trial.as_extra() for trial in timed if track.is_timed(trial.labels.values)]
    grid = replace(grid, trials=own + rivals, command=command)

    scoring = Scoring(
        name,
        options.quick,
        _has_seen_test_data(track, own[0], set()),
        json.loads(others.to_json(orient="values")),
        track.name,
        method.description,
    )
    if not options.estimates:
        scoring = replace(scoring, parameters=_parameters(own[0]))

    def plan(scoring: Scoring) -> Plan:
        return replace(Plan.of(grid), figures=(FigureSpec("benchmark", options=vars(scoring)),)).with_extra(yardstick)

    with Runner(replace(grid, trials=own)) as runner:
        runner.run(grid.trials + yardstick, plan(scoring))
        if trained_on := runner.files_trained_on(own[0]):
            scoring = replace(scoring, tuned_on_test=_has_seen_test_data(track, own[0], trained_on))
        if not options.estimates:
            scoring = replace(scoring, libraries=runner.ledger.libraries(own))
        runner.ledger.save_plan(planned := plan(scoring))
    return publish(runner.ledger, planned, grid.settings.folder)


def _read(given: Keys) -> tuple[ScoreOptions, Keys]:
    """The keys of `score` itself, and those that it shares with `run`."""
    if "estimates" in given:
        for key in split(given, ["method", "repair", "tune", "train_on", "rerun"])[0]:
            raise InputError(f"estimates= are scored as they are, and have no time; leave out {key}")
    else:
        require("method" in given, "give one method to score, as in: deblend-bench score mine.py")
    for key in (key for key in swept(given) if len(given[key]) != 1):
        raise InputError(
            f"score takes one method with one config, so {key} cannot be swept; tune=true searches for the best"
        )
    own, keys = split(given, parameters(ScoreOptions))
    for key in split(keys, ["data", "scenario", "seed", "seeds", "study", "shooting"])[0]:
        raise InputError(f"the benchmark's recordings are fixed, so score takes no {key}; use deblend-bench run")
    for key in split(keys, _FREE_KEYS)[1]:
        raise unknown("key", key, [*_FREE_KEYS, *parameters(ScoreOptions)])
    return build(ScoreOptions, own), keys


def _parameters(trial: Trial) -> str:
    """The values of its method's keys, and the repairs that are not at their defaults."""
    values = split(trial.method.config, ["method"])[0] | {
        f"repair.{name}": on for name, on in vars(trial.repair).items() if on != REPAIR_DEFAULTS[f"repair.{name}"]
    }
    return "; ".join(f"{key}={value}" for key, value in values.items() if key not in ("method", "method.parameters"))


def _has_seen_test_data(track: Track, trial: Trial, trained_on: set[str]) -> bool:
    """Whether its method was trained or tuned on any of the track's data, even those that a quick look leaves out.

    `trained_on` has the digests of the files that its training opened.
    """
    leaks, names = Leaks(tuning_counts=True), track.recordings().data.unique()
    prefetch(("data", name) for name in names)
    surveys = (Component.choose("data", name) for name in names)
    return any(
        trained_on & files_of(data) or leaks.is_leak(replace(trial, data=data), partial(load, data)) for data in surveys
    )
