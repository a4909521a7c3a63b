"""Quality against the strength of each field condition, with and without remedies."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from reports.columns import CONDITIONS, REPAIR_MARKS, flags, is_unfair
from reports.figures.colours import looks
from reports.figures.style import legend, panel_grid, set_titles, styled
from reports.plain import with_interval
from reports.wording import quantity


def means(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each condition, strength and contender, from the trials that have no other condition.

    Only data on which every one of them has a fair score are counted, so that all points are means of the same data.
    """
    strengths = trials.reindex(columns=list(CONDITIONS)).astype(float)
    perfect = pd.Series({key: none for key, (none, _) in CONDITIONS.items()})
    strengths = strengths.fillna(perfect)
    present, parts = strengths != perfect, []
    complete = ((trials.status == "ok") & ~is_unfair(trials)).groupby(trials.data).transform("all")
    remedied = flags(trials)[list(REPAIR_MARKS)].any(axis=1)
    for key, (_, score) in CONDITIONS.items():
        alone = complete & ~present.drop(columns=key).any(axis=1)
        if (alone & present[key]).any():
            own = trials.assign(condition=key, strength=strengths[key], remedied=remedied, score=score)[alone]
            groups = own.groupby(["condition", "score", "contender", "method", "remedied", "strength"], sort=False)
            parts.append(groups[score].agg(mean_db="mean", trials="size").reset_index())
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def answers(table: pd.DataFrame) -> dict[str, str]:
    """From `means`: for each condition at its worst, the highest mean with remedies and the highest without."""
    found = {}
    for key, part in table.groupby("condition", sort=False):
        worst = _strengths(str(key), part)[-1]
        leaders = part[part.strength == worst].sort_values("mean_db", ascending=False).drop_duplicates("remedied")
        scores = (f"{row.contender}, {with_interval(row.mean_db, np.nan, 'q_db')} dB" for row in leaders.itertuples())
        found[f"{key}={worst:g}"] = f"the highest means are {' and '.join(scores)}."
    return found


@styled()
def by_strength(table: pd.DataFrame) -> Figure:
    """From `means`. A remedied contender is solid, a plain one dashed; each panel runs from the perfect record."""
    figure, axes = panel_grid(table.condition.nunique(), 2, sharey=True)
    options = looks(dict(zip(table.contender, table.method, strict=True)))
    for panel, (key, part) in zip(axes, table.groupby("condition", sort=False), strict=True):
        none, score = CONDITIONS[str(key)]
        strengths = _strengths(str(key), part)
        for contender, own in part.groupby("contender", sort=False):
            remedied = own.remedied.iloc[0]
            look: dict[str, Any] = options[str(contender)] | {
                "linestyle": "-" if remedied else "--",
                "marker": "o" if remedied else "x",
            }
            values = own.set_index("strength").mean_db.reindex(strengths)
            panel.plot(range(len(strengths)), values, label=contender, gid="series", **look)
        panel.set_xticks(range(len(strengths)), ["none" if value == none else f"{value:g}" for value in strengths])
        panel.set(xlabel=quantity(str(key)), ylabel=quantity(score))
        panel.grid()
    set_titles(axes, [""] * len(axes))
    legend(figure, axes)
    return figure


def _strengths(key: str, part: pd.DataFrame) -> list[float]:
    """From the mildest to the worst."""
    return sorted(part.strength.unique(), reverse=bool(np.isinf(CONDITIONS[key].perfect)))
