"""Methods by tracks, as a table and in words."""

from typing import Any

import numpy as np

from reports.plain import listed, typeset
from reports.statistics.overview import Overview
from reports.tables.table import Cell, Table


def table(overview: Overview, title: str) -> Table:
    quality, ranks = overview.by_track("q_db"), overview.by_track("rank")
    rows = []
    for method in overview.methods:
        cells = [Cell(method, bold=method == overview.subject)]
        for track, q_db, rank in zip(quality.columns, quality.loc[method], ranks.loc[method], strict=True):
            place = "not ranked" if np.isnan(rank) else f"{rank:.0f}"
            text = f"{typeset(q_db, 'z.1f')} ({place}){' †' * overview.is_home(method, track)}"
            cells.append(Cell("–" if np.isnan(q_db) else text, q_db, bold=rank == 1))
        rows.append(cells)
    note = (
        "Mean quality in dB, and the place by mean rank. Bold: the first place. †: the kind of survey that its paper "
        "was written for. –: no score on that track. The table only describes; each track's leaderboard has the tests."
    )
    return Table(title, ["method", *quality.columns], rows, note)


def sentence(overview: Overview) -> str:
    """Where the subject is strong, and where it is weak."""
    places = overview.places().to_dict("records")
    if not places:
        return f"{overview.subject} is not ranked on any track."
    if len(places) == 1:
        return f"{overview.subject} is ranked only on {_place(places[0])}."
    unranked = [track for track in overview.homes if track not in {place["track"] for place in places}]
    text = f"By its place, {overview.subject} is strongest on {_place(places[0])}, and weakest on {_place(places[-1])}."
    if (furthest := min(places, key=lambda place: place["gap_db"]))["gap_db"] < min(places[-1]["gap_db"], 0):
        text += f" It is furthest from the best on {_place(furthest)}."
    return text + (f" It is not ranked on {listed(unranked)}." if unranked else "")


def _place(place: dict[Any, Any]) -> str:
    gap = f"{abs(place['gap_db']):.1f} dB {'ahead of' if place['gap_db'] > 0 else 'behind'}"
    gap = "level with" if gap.startswith("0.0 ") else gap
    return f"{place['track']} (place {place['rank']} of {place['of']}, {gap} {place['rival']})"
