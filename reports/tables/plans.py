"""What a limit means for a crew: seconds between shots, and how long the survey takes."""

from typing import Any

import numpy as np
import pandas as pd

from reports.plain import Array, with_interval
from reports.tables.table import Cell, Table
from reports.wording import quantity


def firing_table(times: Array, shots: Array, sources: Array) -> pd.DataFrame:
    """The shots that have a time, in firing order and from 0 s. Several sources get a `source` column."""
    table = pd.DataFrame({"shot": shots, "time_s": (times - np.nanmin(times)).round(6)})
    names, numbers = np.unique(sources, return_inverse=True)
    if len(names) > 1:
        table["source"] = numbers + 1
    return table.dropna().sort_values("time_s", kind="stable")


def timing(table: pd.DataFrame, record_length: float) -> dict[str, float]:
    """Columns of limits.csv, from a `firing_table`. Unblended, each shot waits for the record before it."""
    sources = table.get("source", pd.Series(1, table.index))
    waits = table.time_s.groupby(sources).diff()
    found = {
        "interval_s": table.time_s.diff().mean(),
        "shortest_interval_s": waits.min(),
        "duration_s": table.time_s.max() + record_length,
        "unblended_s": len(table) * record_length,
    }
    if "source" in table:
        found |= {f"source_{number}_interval_s": mean for number, mean in waits.groupby(sources).mean().items()}
    return {name: float(value) for name, value in found.items()}


def sentence(row: Any) -> str:
    """Of a row of limits.csv; empty if it has no plan."""
    if np.isnan(getattr(row, "interval_s", np.nan)):
        return ""
    each = _source_intervals(row)
    by_source = f" (the sources fire every {', '.join(each[:-1])} and {each[-1]} s)" if len(each) > 1 else ""
    value = f"{row.plan_value:.3g}"
    opening = "That is" if value == f"{row.limit:.3g}" else f"Just inside that, at {value}, there is"
    return (
        f" {opening} a shot every {_seconds(row.interval_s)} s on average{by_source}, and the survey takes "
        f"{_duration(row.duration_s)}, {row.duration_s / row.unblended_s:.0%} of the {_duration(row.unblended_s)} "
        "that it takes unblended."
    )


def table(limits: pd.DataFrame) -> Table:
    """A row for each limit that has a plan."""
    planned = limits.dropna(subset="interval_s")
    several = any(map(_source_intervals, planned.itertuples()))
    header = ["contender", quantity(limits.over.iloc[0]), "Mean interval (s)", "Shortest interval (s)", "Duration (s)"]
    header += ["Share of unblended time", "Quality (dB)"]
    if several:
        header.insert(3, "Of each source (s)")
    rows = []
    for row in planned.itertuples():
        share = row.duration_s / row.unblended_s
        cells = [Cell(row.contender if limits.case.nunique() == 1 else f"{row.contender} on {row.case}")]
        cells.append(Cell(f"{row.plan_value:.3g}", row.plan_value))
        cells += [Cell(_seconds(value), value) for value in (row.interval_s, row.shortest_interval_s, row.duration_s)]
        cells += [Cell(f"{share:.0%}", share), Cell(with_interval(row.plan_q_db, np.nan, "q_db"), row.plan_q_db)]
        if several:
            cells.insert(3, Cell(", ".join(_source_intervals(row))))
        rows.append(cells)
    note = (
        "Each row is one set of firing times, the best that the search tried: at the limit, or just inside it if it "
        "falls short there. The shortest interval is between two shots of one source, which must be able to fire "
        "again that soon; a narrower dither lengthens it. Unblended, each shot waits for the record before it. "
        "The times are in the files firing_METHOD_CASE.csv."
    )
    return Table("Shooting at the limit", header, rows, note)


def _source_intervals(row: Any) -> list[str]:
    means = (getattr(row, name) for name in row._fields if name.startswith("source_") and name.endswith("_interval_s"))
    return [_seconds(mean) for mean in means if not np.isnan(mean)]


def _seconds(value: float) -> str:
    return with_interval(value, np.nan, "seconds")


def _duration(seconds: float) -> str:
    if seconds < 600:
        return f"{_seconds(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
