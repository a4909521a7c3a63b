"""Making the scores that ship with the package: python -m bench.studies.shipping [track=NAME] [method=A,B]

It runs the built-in methods on a track, or on all, resuming like any run, and replaces their rows in
bench/benchmark/shipped. A new track's recordings are pinned first. The methods are timed beside the yardstick, so leave
the machine otherwise idle. `only=scores` or `only=times` does one of the two; `out=` and `jobs=` are those of `run`.
"""

import sys
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from bench.benchmark.entries import COLUMNS, entry_of
from bench.benchmark.pins import recording_name, schedules
from bench.benchmark.track import YARDSTICK, Track
from bench.benchmark.tracks import ALL, SPECIAL, tracks_of
from bench.config import overrides
from bench.config.presets import WRAPPERS, choices, preset
from bench.keys import Keys, Sweep, split, unknown
from bench.running.runner import run_trials
from bench.terminal import showing_logs
from bench.tracking.plan import entries_of
from scenarios.errors import InputError, require
from scenarios.paths import write_whole


def applicable(track: Track) -> list[str]:
    """The built-in methods that belong on the board."""
    built_in = [name for name in choices("method") if preset("method", name).in_conf and name not in WRAPPERS]
    return [name for name in built_in if name in track.also or not (name in SPECIAL or name.endswith("_paper"))]


def ship(given: Keys) -> None:
    """Measure the methods that `given` names, by default all, wherever they are on the board."""
    own, how = split(given, ["track", "method", "only"])
    only, asked = own.get("only"), own.get("method") or choices("method")
    require(only in (None, "scores", "times"), f"only must be scores or times, not {only}")
    for name in set(asked := [asked] if isinstance(asked, str) else asked) - set(choices("method")):
        raise unknown("method", name, choices("method"))
    for track in tracks_of(own.get("track", ALL)):
        if not track.pins_file.exists():
            pin(track)
            _write(track, pd.DataFrame(columns=COLUMNS))
        keys = {"method": Sweep(name for name in applicable(track) if name in asked), **how}
        if keys["method"] and only != "times":
            _replace_scores(track, keys)
        if keys["method"] and only != "scores":
            _replace_times(track, keys, force=only == "times" or YARDSTICK not in asked)
    print("To put these in the manual: python -m bench.studies.manual draw")


def pin(track: Track) -> None:
    trials = track.grid({"method": "pseudo"}).trials
    times: dict[str, Any] = {recording_name(trial): schedule.times for trial, _, schedule in schedules(trials)}
    np.savez_compressed(track.times_file, **times)
    track.pins(trials).to_csv(track.pins_file, index=False, lineterminator="\n")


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


def _replace_times(track: Track, keys: Keys, force: bool) -> None:
    """Without `force`, they are the times of the trials that gave the scores."""
    asked = {"method": Sweep(dict.fromkeys([YARDSTICK, *keys["method"]])), "name": "shipped", "force": force}
    grid = track.grid({**keys, **asked}, quick=True)
    grid = replace(grid, trials=[trial for trial in grid.trials if track.is_timed(trial.labels.values)])
    trials, entries = run_trials(grid).frame(entries_of(grid.trials)), track.shipped()
    for name, own in trials.groupby("method"):
        entries.loc[entries.method == name, "time"] = track.relative_time(own, trials[trials.method == YARDSTICK])
    _write(track, entries)


def _write(track: Track, entries: pd.DataFrame) -> None:
    write_whole(
        track.scores_file,
        entries.drop(columns=["remembers", "random", "description", "parameters", "track"], errors="ignore")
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
