"""How often the intervals hold the truth, on made-up scores whose median crosses the threshold at a known ratio.

`python -m bench.studies.frontier.coverage` prints the table of docs/frontier.md.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from bench.limits.maps import narrowing
from bench.limits.search import Effort, Probe, Search
from reports.statistics.goal import Goal
from reports.statistics.limits import Axis
from reports.statistics.phase import PhaseMap
from reports.tables.table import Cell, Table

# A score less the threshold, from the doublings of the ratio past the true limit, and two standard normal numbers:
# one that a realisation has at every ratio, and one that is new in each trial.
Model: TypeAlias = Callable[[float, float, float], float]

MODELS: dict[str, Model] = {
    "6 dB an octave, 0.3 dB of scatter": lambda past, _, new: -6 * past + 0.3 * new,
    "the same, 1 dB, half of it shared": lambda past, own, new: -6 * past + (own + new) / np.sqrt(2),
    "the same, skewed": lambda past, _, new: -6 * past + 1 - np.exp(0.8 * new),
    "curved and steep": lambda past, _, new: 20 * (2 ** (-2 * past) - 1) + 0.5 * new,
    "a cliff": lambda past, _, new: (25 if past < 0 else -10) + new,
    "a cliff that moves by 5%": lambda past, own, new: (25 if past < 0.07 * own else -10) + new,
}


def play(search: Search, score: Callable[[Probe], float]) -> list[Probe]:
    """Take a search to its end on made-up scores. Gives the probes that it asked for."""
    steps = search.steps()
    asked = batch = next(steps)
    with suppress(StopIteration):
        while True:
            batch = steps.send([score(probe) for probe in batch])
            asked = asked + batch
    return asked


def searches(model: Model, count: int, effort: Effort, seed: int = 0) -> pd.DataFrame:
    """A row for each search from ratio 1 to 32: `low`, `limit` and `high` over the truth, and `trials`."""
    rng, axis = np.random.default_rng(seed), Axis(1, 32, log=True)

    def search_once(truth: float, shared: list[float]) -> tuple[float, ...]:
        search = Search(axis, effort)
        probes = play(search, lambda at: model(np.log2(at.value / truth), shared[at.realisation], rng.normal()))
        found = search.limit
        return found.low / truth, found.limit / truth, found.high / truth, len(probes)

    rows = [search_once(2 ** rng.uniform(1, 4), list(rng.normal(size=effort.realisations))) for _ in range(count)]
    return pd.DataFrame(rows, columns=["low", "limit", "high", "trials"])


def bands(model: Model, count: int, realisations: int, refine: bool, seed: int = 0) -> pd.DataFrame:
    """The same for the band of a phase map on ratios 1.5, 2, 10 and 16, with the truth anywhere from 2 to 10."""
    rng, goal, axes = np.random.default_rng(seed), Goal(0), ("scenario.ratio", "method.rank")

    def band_once(truth: float, shared: list[float]) -> tuple[float, ...]:
        rows: dict[Probe, dict[str, Any]] = {}

        def score(at: Probe) -> float:
            if at not in rows:
                rows[at] = dict(zip(axes, (at.value, 1), strict=True)) | {"seed": at.realisation, "pooled": ""}
                rows[at]["q_db"] = model(np.log2(at.value / truth), shared[at.realisation], rng.normal())
            return float(rows[at]["q_db"])

        for at in product((1.5, 2.0, 10.0, 16.0), range(realisations), [0]):
            score(Probe(*at))
        phase = PhaseMap(pd.DataFrame(rows.values()), *axes, goal)
        if refine and not (coarse := phase.frontier.iloc[0]).edge:
            play(narrowing(phase, coarse.low, coarse.high, realisations), score)
            between = pd.DataFrame(rows.values())[len(phase.trials) :]
            phase = replace(phase, extra=between.assign(doublings=0, made_for_db=goal.threshold))
        return *phase.frontier.iloc[0][["low", "frontier", "high"]] / truth, len(rows)

    found = [band_once(2 * 5 ** rng.uniform(), list(rng.normal(size=realisations))) for _ in range(count)]
    return pd.DataFrame(found, columns=["low", "limit", "high", "trials"])


def coverage(found: pd.DataFrame) -> float:
    """An interval that is open on one side counts as a miss."""
    return float(((found.low <= 1) & (found.high >= 1)).mean())


def table(count: int = 400) -> Table:
    rows = {f"search: {name}": searches(model, count, Effort()) for name, model in MODELS.items()}
    (_, gentle), *_ = MODELS.items()
    rows["search, seeds=3: the first"] = searches(gentle, count, Effort(realisations=3))
    rows |= {f"map: {name}": bands(model, count, 6, refine=True) for name, model in MODELS.items()}
    for name in (next(iter(MODELS)), "a cliff that moves by 5%"):
        rows[f"map, seeds=3: {name}"] = bands(MODELS[name], count, 3, refine=True)
    rows["map, refine=false: a cliff"] = bands(MODELS["a cliff"], count, 6, refine=False)
    cells = [
        [
            Cell(name),
            Cell(f"{coverage(found):.1%}"),
            Cell(f"{(found.high - found.low).median():.1%}"),
            Cell(f"{(found.limit - 1).abs().median():.1%}"),
            Cell(f"{found.trials.median():.0f} ({found.trials.max()})"),
        ]
        for name, found in rows.items()
    ]
    note = f"Each row is {count} simulations. Width, error and trials are medians; the most trials are in brackets."
    return Table("Coverage of the 95% intervals", ["scores", "covered", "width", "error", "trials"], cells, note)


if __name__ == "__main__":
    print(table().markdown())
