"""The marks that tell a reader what a contender leant on besides its own model."""

from collections.abc import Iterable

import pandas as pd

# By the boolean column of the trials that sets it: each mark, and what it means.
MARKS = {
    "add_residual": ("+r", "adds the final residual back"),
    "reciprocity": ("+recip", "takes reciprocal traces as equal, where the spread has them"),
    "retime": ("+retime", "corrects the firing times"),
    "despike": ("+despike", "removes spikes"),
    "deswell": ("+deswell", "removes swell noise"),
    "in_training": ("+seen", "was trained on these very data, so it can neither lead nor be ranked there"),
}


def flags(trials: pd.DataFrame) -> pd.DataFrame:
    """For each trial, whether it has each mark. A column that is absent or empty sets none."""
    return trials.reindex(columns=list(MARKS)).isin([True])


def in_training(trials: pd.DataFrame) -> pd.Series:
    """For each trial, whether its method had learned from its data."""
    return trials.in_training.isin([True]) if "in_training" in trials else pd.Series(False, trials.index)


def marked(text: str, which: Iterable[bool]) -> str:
    """`text` with the marks that `which` picks, in the order of MARKS."""
    return " ".join([text, *(mark for (mark, _), used in zip(MARKS.values(), which, strict=True) if used)])


def explained(which: Iterable[bool], subject: str = "") -> str:
    """A sentence for each mark picked, which begins with `subject`, or else with the mark."""
    meanings = (pair for pair, used in zip(MARKS.values(), which, strict=True) if used)
    return "".join(f" {subject or mark + ':'} {meaning}." for mark, meaning in meanings)
