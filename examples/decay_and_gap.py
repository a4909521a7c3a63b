"""Does a method's gap to wiener on Benchmark 1 follow the decay in time, or the strength of the near traces?

It prints Spearman's correlation over the twenty test gathers, from the scores that ship. It runs no method.
"""

import numpy as np
import pandas as pd

from bench.benchmark.tracks import BENCHMARK_1
from scenarios.data.catalogue import RealGather


def shares(name: str) -> dict[str, float]:
    """Of the gather's energy."""
    energy = RealGather(name).load().data[:, 0].astype(float) ** 2
    by_trace, by_time = energy.sum(axis=1) / energy.sum(), energy.sum(axis=0) / energy.sum()
    return {"first quarter": by_time[: len(by_time) // 4].sum(), "four strongest traces": np.sort(by_trace)[-4:].sum()}


if __name__ == "__main__":
    scores = BENCHMARK_1.shipped().pivot_table("q_db", "data", "method")
    gaps = scores.rsub(scores.wiener, axis=0).drop(columns="wiener")
    gathers = pd.DataFrame({name: shares(name) for name in scores.index}).T
    print(gathers.apply(lambda share: gaps.corrwith(share, method="spearman")).round(2))
