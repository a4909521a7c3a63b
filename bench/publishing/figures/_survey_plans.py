"""The trial that a search ran at each limit: its timing, its firing table and its gather."""

from typing import Any

import pandas as pd

from bench.config.appearance import GatherOptions
from bench.config.fields import build
from bench.config.labels import SIDES
from bench.publishing.figures.gathers import add_gathers
from bench.publishing.gallery import MOST_CASES, Gallery
from bench.trial.artifacts import SECTIONS
from reports import limit_tables, survey_plans


def with_plans(gallery: Gallery, limits: pd.DataFrame) -> pd.DataFrame:
    """`limits` with the columns of each plan. The firing tables are added to the gallery."""
    plans = []
    values = {} if gallery.extra is None else gallery.extra.get(limits.over.iloc[0], {})
    for row, arrays in _trials_at_limits(gallery):
        table = survey_plans.firing_table(*(arrays[f"firing_{part}"] for part in ("times", "shots", "sources")))
        stem = gallery.add_table(f"firing_{row.contender}_{row.case}", table)
        plan = {side: getattr(row, side) for side in SIDES} | survey_plans.timing(table, float(arrays["record_length"]))
        plan |= {f"plan_{name}": getattr(row, name) for name in row._fields if name.startswith(("q_db", "q_source_"))}
        plan |= {"plan_value": values[row.Index], "plan_command": row.command}
        plans.append(plan | {"firing_table": f"{stem}.csv"})
    return limits.merge(pd.DataFrame(plans), "left", on=list(SIDES)) if plans else limits


def add_pictures(gallery: Gallery, limits: pd.DataFrame) -> None:
    """Each gets its files. If they are many, the page shows only the limit that goes furthest in each case."""
    options = build(GatherOptions, gallery.appearance.gathers)
    shown = limits if len(limits) <= MOST_CASES else limit_tables.furthest(limits)[:MOST_CASES]
    for row, arrays in _trials_at_limits(gallery):
        before = set(gallery.figures)
        add_gathers(gallery, f"{row.contender} on {row.case}, at its limit", [(row, arrays)], options)
        if not ((shown.contender == row.contender) & (shown.case == row.case)).any():
            gallery.figures |= {stem: ("", draw) for stem, (_, draw) in gallery.figures.items() if stem not in before}


def _trials_at_limits(gallery: Gallery) -> list[tuple[Any, dict[str, Any]]]:
    rows = () if gallery.extra is None else gallery.extra.itertuples()
    kept = ((row, gallery.arrays(str(row.run_id), SECTIONS)) for row in rows)
    return [(row, arrays) for row, arrays in kept if "firing_times" in arrays]
