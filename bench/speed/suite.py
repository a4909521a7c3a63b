"""Running the benchmarks, and writing their table."""

import importlib
import pkgutil
from pathlib import Path

import numpy as np
import pandas as pd

from bench.config import overrides
from bench.config.fields import unknown
from bench.config.grid import Trial, expand
from bench.speed import benchmarks
from bench.speed.timing import REPEATS, Comparison, TimedGather
from bench.terminal import messages
from bench.trial.inputs import load, schedule_for
from methods import NotApplicable
from methods.shared.threads import use_threads
from reports.tables import Cell, Table, csv_text
from scenarios import record
from scenarios.errors import InputError, require
from scenarios.paths import write_whole

_GATHER = ("data.shots=60", "data.samples=1000", "data.receivers=1")


def measure(words: list[str]) -> tuple[Table, Path]:
    """The table, and the folder that it was written to."""
    known = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    only = overrides.parse(word for word in words if word.startswith("only=")).get("only", known)
    names = only if isinstance(only, list) else [only]
    for name in set(map(str, names)) - set(known):
        raise unknown("benchmark", name, known)
    keys = [word for word in words if not word.startswith("only=")]
    grid = expand([*_GATHER * (not any(word.startswith("data=") for word in keys)), *keys])
    require(len(grid.trials) == 1, "speed times one gather; give no study, sweep or seeds")
    gather, rows, files = _gather(grid.trials[0]), list[Comparison](), dict[str, bytes]()
    folder = grid.settings.folder / (grid.settings.name or "speed")
    folder.mkdir(parents=True, exist_ok=True)
    with use_threads(1):
        for name in names:
            messages.print(f"timing {name}")
            benchmark = importlib.import_module(f"{benchmarks.__name__}.{name}")
            try:
                own = list(benchmark.compare(gather))
            except NotApplicable as reason:
                raise InputError(f"{name} cannot be timed on these data: {reason}; leave it out with only=") from None
            rows += own
            files |= benchmark.files(own) if hasattr(benchmark, "files") else {}
    table = _table(rows, overrides.command_line("speed", *words))
    frame = pd.DataFrame(rows, columns=Comparison._fields).assign(ratio=[row.ratio for row in rows])
    files |= {"speed.csv": csv_text(frame).encode(), "speed.md": table.markdown().encode()}
    for name, content in files.items():
        write_whole(folder / name, content)
    return table, folder


def _gather(trial: Trial) -> TimedGather:
    survey = load(trial.data)
    return TimedGather(*record(survey, schedule_for(trial, survey)))


def _table(rows: list[Comparison], command: str) -> Table:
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
