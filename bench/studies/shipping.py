"""Making the scores that ship with the package: python -m bench.studies.shipping [method=A,B] [only=scores|times]

It runs the built-in methods on the whole benchmark, resuming like any run, and replaces their rows of
bench/benchmark/scores_1.csv. It then times them beside the yardstick, so leave the machine otherwise idle.
`out=` and `jobs=` are those of `run`.
"""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.benchmark import protocol
from bench.benchmark.entries import SHIPPED, entry_of, shipped
from bench.config import overrides
from bench.config.overrides import Sweep
from bench.config.presets import WRAPPERS, choices, preset
from bench.config.settings import Location
from bench.publishing.origins import versions
from bench.studies.runner import run_trials
from bench.studies.scoring import benchmark_grid
from bench.terminal import showing_logs
from bench.tracking.plan import Plan
from reports.benchmark import Board, table
from scenarios.errors import InputError, require
from scenarios.paths import write_whole

# The first four need a line of receivers or a grid of shots, which no gather has. The last two would take hours.
_NEVER_APPLY = ("spglr", "spglr_paper", "nmo_median", "rqrd_paper", "curvelet_paper", "omp_paper")


def applicable() -> list[str]:
    """The built-in methods that belong on the board."""
    return [
        name for name in choices("method") if preset("method", name).in_conf and name not in (*WRAPPERS, *_NEVER_APPLY)
    ]


def ship(words: Sequence[str]) -> None:
    """Measure the methods that `words` name, by default all."""
    keys = {"method": Sweep(applicable())} | overrides.parse(words)
    only = keys.pop("only", None)
    require(only in (None, "scores", "times"), f"only must be scores or times, not {only}")
    if only != "times":
        _replace_scores(keys)
    if only != "scores":
        _replace_times(keys)
    board = table(Board(shipped(), protocol.recordings()).frame(), f"Benchmark {protocol.VERSION}").markdown()
    folder = Path(str(keys.get("out", Location.out)), "shipped")
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(folder / "leaderboard.md", board.encode())
    print(f"{board}\nTo put this in the README: deblend-bench fill README.md out={folder.parent}")


def _replace_scores(keys: Mapping[str, Any]) -> None:
    grid = benchmark_grid(overrides.arguments({**keys, "name": "shipped"}))
    protocol.require_pinned(grid.trials)
    ledger = run_trials(grid)
    trials = ledger.frame(Plan.of(grid))
    require(trials.status.isin(["ok", "n/a"]).all(), "some trials failed; see deblend-bench report name=shipped")
    entries = [entry_of(own, str(name), np.nan, versions(ledger, own)) for name, own in trials.groupby("method")]
    kept = [own for name, own in shipped().groupby("method") if name not in set(trials.method)]
    _write(pd.concat([*kept, *entries]))


def _replace_times(keys: Mapping[str, Any]) -> None:
    methods = keys["method"] if isinstance(keys["method"], list) else [keys["method"]]
    asked = {"method": Sweep(dict.fromkeys([protocol.YARDSTICK, *methods])), "name": "shipped_times", "force": True}
    grid = benchmark_grid(overrides.arguments({**keys, **asked}), quick=True)
    grid = replace(grid, trials=[trial for trial in grid.trials if protocol.is_timed(trial.labels)])
    trials, entries = run_trials(grid).frame(Plan.of(grid)), shipped()
    for name, own in trials.groupby("method"):
        entries.loc[entries.method == name, "time"] = protocol.relative_time(
            own, trials[trials.method == protocol.YARDSTICK]
        )
    _write(entries)


def _write(entries: pd.DataFrame) -> None:
    write_whole(SHIPPED, entries.sort_values("method", kind="stable").to_csv(index=False, lineterminator="\n").encode())


if __name__ == "__main__":
    with showing_logs():
        try:
            ship(sys.argv[1:])
        except InputError as error:
            sys.exit(str(error))
