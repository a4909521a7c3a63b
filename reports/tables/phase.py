"""Phase maps in words."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from reports.columns import is_unfair
from reports.plain import as_text, listed
from reports.statistics.phase import PhaseMap
from reports.wording import between, in_words, setting


def sentence(phase: PhaseMap) -> str:
    """The frontier's furthest point."""
    best, passes = phase.furthest, f"pass {phase.goal.words}"
    if best is None:
        passing = (phase.cells.probability > 0.5).sum()
        return f"most trials {passes} in {passing} of {len(phase.cells)} cells.{_caveats(phase)}"
    place = setting(best.key, f"{best.frontier:.3g}")
    if best.edge:
        place += ", the edge of the grid"
    elif not best.narrowed:
        place = between(best.key, best.low, best.high)
    elif phase.curve(best[phase.across]).least > 1:
        place += f" (95% band {best.low:.3g} to {best.high:.3g})"
    else:
        place += " (one realisation)"
    way, row = "up" if phase.falls else "down", setting(phase.across, best[phase.across])
    others = _overlapping(best, dict(phase.frontier.drop(best.name).set_index(phase.across).iterrows()))
    level = (
        f" Its band overlaps with that at {setting(phase.across, listed(list(map(as_text, others))))}."
        if others
        else ""
    )
    return f"half the trials {passes} {way} to {place}, at {row}.{level}{_caveats(phase)}"


def headline(series: Mapping[str, PhaseMap]) -> str:
    """Which of several maps goes furthest."""
    fair = {name: phase for name, phase in series.items() if not is_unfair(phase.trials).any()}
    reached = {name: phase.furthest for name, phase in fair.items() if phase.furthest is not None}
    if not reached:
        return f"None of the {len(series)} maps has a frontier that can be ranked."
    name = max(reached, key=lambda name: reached[name].frontier * (1 if series[name].falls else -1))
    others = _overlapping(reached.pop(name), reached)
    doubt = f", though its band overlaps with that of {listed(list(map(in_words, others)))}" if others else ""
    return f"Of {len(series)} maps, {in_words(name)} goes furthest{doubt}: {sentence(series[name])}"


def _overlapping(best: pd.Series, rows: Mapping[Any, pd.Series]) -> list[Any]:
    return [name for name, row in rows.items() if row.low < best.high and row.high > best.low]


def _caveats(phase: PhaseMap) -> str:
    text, counts = "", phase.frontier.bound_by.value_counts()
    if faults := phase.cells.faults.sum():
        text += f" Trials that gave no score count as failures: {faults} of {phase.cells.trials.sum()}."
    if "iterations" in counts:
        checked = counts["iterations"] + counts.get("method", 0)
        text += (
            f" That line is bound by iterations: twice as many pass beyond it at {counts['iterations']} of the "
            f"{checked} points checked. deblend-bench frontier converge=true finds the method's own limit."
        )
    return text
