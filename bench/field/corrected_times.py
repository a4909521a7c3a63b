"""The corrected firing times, as a table beside the output that can be read as a firing table."""

from decimal import Decimal
from itertools import chain, count
from pathlib import Path

import numpy as np

from methods.repair.timing import Timing
from scenarios.field import Records
from scenarios.paths import write_whole, writing_to

_HEADER = "shot,time_s,correction_ms,status"


def write_corrected_times(output: Path, records: Records, timing: Timing | None) -> Path | None:
    """Only if there is something to say, or an earlier run's table would be left beside the new output."""
    path, table, ids = _free_path(output, records.table.path), records.table, records.shot_ids
    corrections, status = np.zeros(len(ids)), np.full(len(ids), "ok")
    if timing:
        corrections = records.as_input(timing.corrections)
        status = records.as_input(np.select([timing.unplaced, timing.slips != 0], ["doubtful", "slipped"], "ok"))
    if not (corrections.any() or (status != "ok").any() or path.exists()):
        return None
    times, sources = table.times_of(ids) + corrections, table.vessels_of(ids)
    lines = [_HEADER if sources is None else f"{_HEADER},source"]
    for row in np.flatnonzero(~np.isnan(times)):
        time = table.origin + Decimal(f"{times[row]:.6f}")
        source = "" if sources is None else f",{sources[row] + 1}"
        lines.append(f"{ids[row]},{time},{1e3 * corrections[row]:.3f},{status[row]}{source}")
    with writing_to(path):
        write_whole(path, "\n".join([*lines, ""]).encode())
    return path


def _free_path(output: Path, table: Path) -> Path:
    """OUT.times.csv, unless that is the input table or a file of the user's own."""

    def is_free(path: Path) -> bool:
        if not path.is_file() or (table.is_file() and path.samefile(table)):
            return not path.exists()
        with path.open("rb") as file:
            return file.read(len(_HEADER)) == _HEADER.encode()

    suffixes = chain([".times.csv"], (f".times.{number}.csv" for number in count(2)))
    return next(filter(is_free, map(output.with_suffix, suffixes)))
