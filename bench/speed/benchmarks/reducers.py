"""The exact SVD against the subspace that tracks it."""

from collections.abc import Iterator

from bench.speed.timing import Comparison, TimedGather, preset


def compare(gather: TimedGather) -> Iterator[Comparison]:
    for ranks, values in (("the paper's ranks", {}), ("ranks 1 to 3", {"first_rank": 1, "rank": 3})):
        exact, fast = (preset("irr_paper", reducer=reducer, **values) for reducer in ("svd", "subspace"))
        yield gather.race(f"irr_paper at {ranks}: svd / subspace", exact, fast)
    yield gather.race("irr: svd / subspace", preset("irr", reducer="svd"), preset("irr"))
