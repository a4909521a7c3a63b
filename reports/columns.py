"""The columns of results.csv, and the config keys that figures name: what each is called, and what it means."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd


class Column(NamedTuple):
    """A column or a key in a reader's words.

    Attributes:
        title: of its own table, for a score that has one on the page.
    """

    noun: str
    unit: str = ""
    title: str = ""
    lower_is_better: bool = False


class Condition(NamedTuple):
    """A field condition: its value on a perfect record, and the score that it is judged by."""

    perfect: float
    score: str = "q_db"


# In the order of the page's tables. Any other column whose name ends in _db is a score too.
SCORES = {
    "q_db": Column("quality", "dB", "Quality"),
    "gain_db": Column("gain", "dB", "Gain over pseudo-deblending"),
    "q_balanced_db": Column("gain-balanced quality", "dB", "Gain-balanced quality, which weighs weak late events"),
    "q_aligned_db": Column("quality after alignment", "dB", "Quality after aligning each shot in time"),
    "holdout_db": Column("hold-out score", "dB", "Prediction of hidden parts of the record"),
    "q_worst_shot_db": Column("quality of the worst shot", "dB", "Quality of the worst shot"),
    "q_recorded_db": Column("quality of the recorded shots", "dB", "Quality of the recorded shots"),
    "q_missing_db": Column("quality of the missing shots", "dB", "Quality of the missing shots"),
    "leakage_db": Column("leakage", "dB", "Signal leakage", lower_is_better=True),
    "seconds": Column("time", "s", "Time", lower_is_better=True),
    "peak_mb": Column("peak memory", "MB", "Peak memory", lower_is_better=True),
    "q_pseudo_db": Column("pseudo-deblended quality", "dB"),
    "misfit": Column("misfit", lower_is_better=True),
    "iterations": Column("iterations", lower_is_better=True),
    "ratio_achieved": Column("achieved survey-time ratio"),
}
# Other columns, and keys by their last part.
_OTHERS = {
    "contender": Column("method"),
    "experiment": Column("study"),
    "ratio": Column("survey-time ratio"),
    "ratio_asked": Column("survey-time ratio"),
    "missing": Column("fraction of shots missing"),
    "jitter": Column("dither", "firing intervals"),
    "min_delay": Column("shortest delay", "s"),
    "max_delay": Column("longest delay", "s"),
    "noise_db": Column("signal-to-noise ratio", "dB"),
    "timing_error": Column("RMS timing error", "s"),
    "slips": Column("slipped shots"),
    "spikes": Column("spikes per receiver"),
    "swell_db": Column("signal-to-swell ratio", "dB"),
    "dt": Column("sample interval", "s"),
}
# The scenario's keys that are columns where a trial has them.
CONDITIONS = {
    "timing_error": Condition(0.0, "q_aligned_db"),
    "slips": Condition(0.0),
    "spikes": Condition(0.0),
    "swell_db": Condition(math.inf),
}
_SOURCE = re.compile(r"q_source_(\d+)_db")
REPAIR_MARKS = {
    "retime": ("+retime", "corrects the firing times"),
    "despike": ("+despike", "removes spikes"),
    "deswell": ("+deswell", "removes swell noise"),
}
# What a contender leant on besides its own model. By the boolean column that sets it: each mark, and what it means.
MARKS = {
    "add_residual": ("+r", "adds the final residual back"),
    "reciprocity": ("+recip", "takes reciprocal traces as equal, where the spread has them"),
    **REPAIR_MARKS,
    "in_training": ("+seen", "was trained on these very data, so it can neither lead nor be ranked there"),
}


def column_of(key: str) -> Column:
    """Of any column or dotted key. One that is not listed here is described by its name."""
    name = key.rpartition(".")[2]
    if found := _SOURCE.fullmatch(name):
        return Column(f"quality of source {found[1]}", "dB", f"Quality of source {found[1]}")
    plain = Column(name.removesuffix("_db").replace("_", " "), "dB" if name.endswith("_db") else "")
    return SCORES.get(name) or _OTHERS.get(name) or plain


def is_score(name: str) -> bool:
    return name in SCORES or (name.endswith("_db") and name not in _OTHERS and "." not in name)


def tabled_scores(trials: pd.DataFrame) -> list[str]:
    """The scores that get a table on the page: quality, and those that say something of these trials."""
    held = {name for name in trials if column_of(name).title and trials[name].notna().any()}
    if "q_missing_db" not in held:
        held.discard("q_recorded_db")
    sources = sorted(filter(_SOURCE.fullmatch, held), key=lambda name: (len(name), name))
    names = [name for name in SCORES if name in held or name == "q_db"]
    return sorted([*names, *sources], key=lambda name: column_of(name).lower_is_better)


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
