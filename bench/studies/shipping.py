"""Making the scores that ship with the package: python -m bench.studies.shipping [method=A,B] [only=scores|times]

It runs the built-in methods on the whole benchmark, resuming like any run, and replaces their rows of
bench/benchmark/scores_1.csv. It then times them beside the yardstick, so leave the machine otherwise idle.
`out=` and `jobs=` are those of `run`. `track=` takes another track's name, and pins its recordings if it is new.
"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.benchmark.entries import COLUMNS, entry_of
from bench.benchmark.track import YARDSTICK, Track, digests, recording_name, schedules, track_of
from bench.config import overrides
from bench.config.presets import WRAPPERS, choices, preset
from bench.config.settings import Location
from bench.keys import Keys, Sweep, split
from bench.running.runner import run_trials
from bench.terminal import showing_logs
from bench.tracking.plan import entries_of
from reports.statistics.board import Board
from reports.tables.benchmark import table
from scenarios.errors import InputError, require
from scenarios.paths import write_whole


def applicable(track: Track) -> list[str]:
    """The built-in methods that belong on the board."""
    return [
        name
        for name in choices("method")
        if preset("method", name).in_conf and name not in (*WRAPPERS, *track.left_out)
    ]


def ship(given: Keys) -> None:
    """Measure the methods that `given` names, by default all."""
    track = track_of(given.get("track"))
    keys = {"method": Sweep(applicable(track)), **split(given, ["track"])[1]}
    if not track.pins_file.exists():
        pin(track)
        _write(track, pd.DataFrame(columns=COLUMNS))
    only = keys.pop("only", None)
    require(only in (None, "scores", "times"), f"only must be scores or times, not {only}")
    if only != "times":
        _replace_scores(track, keys)
    if only != "scores":
        _replace_times(track, keys)
    board = table(Board(track.shipped(), track.recordings(), track.shootings), f"Benchmark {track.number}").markdown()
    folder = Path(str(keys.get("out", Location.out)), "shipped")
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(folder / "leaderboard.md", board.encode())
    print(f"{board}\nTo put this in the README: deblend-bench fill README.md out={folder.parent}")


def pin(track: Track) -> None:
    trials = track.grid({"method": "pseudo"}).trials
    times: dict[str, Any] = {recording_name(trial): schedule.times for trial, _, schedule in schedules(trials)}
    np.savez_compressed(track.times_file, **times)
    digests(trials).to_csv(track.pins_file, index=False, lineterminator="\n")


def _replace_scores(track: Track, keys: Keys) -> None:
    grid = track.grid({**keys, "name": "shipped"})
    track.require_pinned(grid.trials)
    ledger = run_trials(grid)
    trials = ledger.frame(entries_of(grid.trials))
    require(trials.status.isin(["ok", "n/a"]).all(), "some trials failed; see deblend-bench report name=shipped")
    entries = [
        entry_of(track, own, str(name), np.nan, ledger.versions(own.run_id)) for name, own in trials.groupby("method")
    ]
    kept = [own for name, own in track.shipped().groupby("method") if name not in set(trials.method)]
    _write(track, pd.concat([*kept, *entries]))


def _replace_times(track: Track, keys: Keys) -> None:
    methods = keys["method"] if isinstance(keys["method"], list) else [keys["method"]]
    asked = {"method": Sweep(dict.fromkeys([YARDSTICK, *methods])), "name": "shipped_times", "force": True}
    grid = track.grid({**keys, **asked}, quick=True)
    grid = replace(grid, trials=[trial for trial in grid.trials if track.is_timed(trial.labels.values)])
    trials, entries = run_trials(grid).frame(entries_of(grid.trials)), track.shipped()
    for name, own in trials.groupby("method"):
        entries.loc[entries.method == name, "time"] = track.relative_time(own, trials[trials.method == YARDSTICK])
    _write(track, entries)


def _write(track: Track, entries: pd.DataFrame) -> None:
    write_whole(
        track.scores_file,
        entries.drop(columns=["remembers", "random", "description", "parameters"], errors="ignore")
        .sort_values("method", kind="stable")
        .to_csv(index=False, lineterminator="\n")
        .encode(),
    )


if __name__ == "__main__":
    with showing_logs():
        try:
            ship(overrides.parse(sys.argv[1:]))
        except InputError as error:
            sys.exit(str(error))
