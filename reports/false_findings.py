"""How often equal methods are called different. `python -m reports.false_findings` prints the rates."""

import numpy as np
import pandas as pd

from reports.statistics.comparison import LEVEL, corrected_p_values


def false_finding_rate(methods: int, realisations: int, studies: int) -> float:
    """The share of seeded studies of equal methods in which some rival is called behind the leader."""
    rng, found = np.random.default_rng(0), 0
    for _ in range(studies):
        # Realisations differ by far more than methods do, as in real studies.
        scores = rng.normal(20, 3, realisations) + rng.normal(0, 0.5, (methods, realisations))
        p_values = corrected_p_values([pd.Series(own) for own in scores])
        found += bool((p_values[scores.mean(axis=1).argmax()] < LEVEL).any())
    return found / studies


if __name__ == "__main__":
    for count in (2, 5, 12):
        rates = (f"{false_finding_rate(count, seeds, 10_000):.1%} with {seeds} realisations" for seeds in (5, 20))
        print(f"{count} methods: {', '.join(rates)}")
