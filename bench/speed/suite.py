"""Running the benchmarks, and writing their table."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.config.grid import expand
from bench.config.overrides import command_line
from bench.config.trial import Trial
from bench.keys import Keys, unknown
from bench.speed.benchmarks import BENCHMARKS, FILES
from bench.speed.timing import REPEATS, TimedGather, Timing
from bench.terminal import messages
from bench.trial.inputs import load, schedule_for
from methods import NotApplicable
from methods.shared.threads import use_threads
from reports.tables.table import Cell, Table, csv_text
from scenarios import record
from scenarios.errors import InputError, require
from scenarios.paths import write_whole

_GATHER: dict[str, Any] = {"data.shots": 60, "data.samples": 1000, "data.receivers": 1}


def measure(given: Keys) -> tuple[Table, Path]:
    """The table, and the folder that it was written to."""
    keys = ({} if "data" in given else _GATHER) | dict(given)
    only = keys.pop("only", list(BENCHMARKS))
    names = only if isinstance(only, list) else [only]
    for name in set(map(str, names)) - set(BENCHMARKS):
        raise unknown("benchmark", name, BENCHMARKS)
    grid = expand(keys)
    require(len(grid.trials) == 1, "speed times one gather; give no study, sweep or seeds")
    gather, rows, files = _gather(grid.trials[0]), list[Timing](), dict[str, bytes]()
    folder = grid.settings.folder / (grid.settings.name or "speed")
    folder.mkdir(parents=True, exist_ok=True)
    with use_threads(1):
        for name in names:
            messages.print(f"timing {name}")
            try:
                own = list(BENCHMARKS[name](gather))
            except NotApplicable as reason:
                raise InputError(f"{name} cannot be timed on these data: {reason}; leave it out with only=") from None
            rows += own
            files |= FILES[name](own) if name in FILES else {}
    table = _table(rows, command_line("speed", given))
    frame = pd.DataFrame(rows, columns=Timing._fields).assign(ratio=[row.ratio for row in rows])
    files |= {"speed.csv": csv_text(frame).encode(), "speed.md": table.markdown().encode()}
    for name, content in files.items():
        write_whole(folder / name, content)
    return table, folder


def _gather(trial: Trial) -> TimedGather:
    survey = load(trial.data)
    return TimedGather(*record(survey, schedule_for(trial, survey)))


def _table(rows: list[Timing], command: str) -> Table:
    cells = [
        [
            Cell(row.what),
            Cell(f"{row.reference:.3g} / {row.subject:.3g} {row.unit}"),
            Cell(f"{row.ratio:.1f}"),
            Cell("" if np.isnan(row.subject_q_db) else f"{row.reference_q_db:.2f} / {row.subject_q_db:.2f}"),
        ]
        for row in rows
    ]
    note = f"Each time is the least of 2 to {REPEATS} runs, from: {command}"
    return Table("Speed, on one core but for whole commands", ["comparison", "measured", "ratio", "q_db"], cells, note)
