"""How often the intervals hold the truth, on made-up scores whose median crosses the threshold at a known ratio.

`python -m bench.studies.frontier.coverage` prints the table of docs/frontier.md.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import numpy as np
import pandas as pd

from bench.limits.search import Effort, Probe, Search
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


def bands(model: Model, count: int, realisations: int, seed: int = 0) -> pd.DataFrame:
    """The same for the band of a phase map, on ratios a sixth of an octave apart."""
    rng, ratios = np.random.default_rng(seed), np.geomspace(2, 8, 13)
    truths = 2 ** rng.uniform(1.8, 2.2, count)
    trials = pd.DataFrame(
        {"method.rank": row, "scenario.ratio": ratio, "seed": realisation, "pooled": "", "status": "ok"}
        | {"q_db": model(np.log2(ratio / truth), own, rng.normal())}
        for row, truth in enumerate(truths)
        for realisation, own in enumerate(rng.normal(size=realisations))
        for ratio in ratios
    )
    found = PhaseMap(trials, "scenario.ratio", "method.rank", 0).frontier.rename(columns={"frontier": "limit"})
    return found[["low", "limit", "high"]].div(truths, axis=0).assign(trials=len(trials) // count)


def coverage(found: pd.DataFrame) -> float:
    """An interval that is open on one side counts as a miss."""
    return float(((found.low <= 1) & (found.high >= 1)).mean())


def table(count: int = 400) -> Table:
    rows = {f"search: {name}": searches(model, count, Effort()) for name, model in MODELS.items()}
    (_, gentle), *_ = MODELS.items()
    rows["search, seeds=3: the first"] = searches(gentle, count, Effort(realisations=3))
    rows |= {f"phase map, seeds={seeds}: the first": bands(gentle, count, seeds) for seeds in (3, 5, 12)}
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
