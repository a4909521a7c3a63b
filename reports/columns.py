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
        on_request: trials have it only with `metrics=`.
    """

    noun: str
    unit: str = ""
    title: str = ""
    lower_is_better: bool = False
    on_request: bool = False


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
    "q_stack_db": Column("quality of the stack", "dB", "Quality after moveout and stack", on_request=True),
    "psnr_db": Column("PSNR", "dB", "Peak signal-to-noise ratio", on_request=True),
    "ssim": Column("SSIM", "", "Structural similarity", on_request=True),
    "late_gain": Column("late gain", "", "Share of the late amplitude that comes back", on_request=True),
    "nrms": Column("NRMS", "", "NRMS of the median trace", lower_is_better=True, on_request=True),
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
# These are found as trials run, and are no part of their config.
FOUND_MARKS = {
    "in_training": ("+seen", "was trained on these very data, so it can neither lead nor be ranked there"),
    "remembers": ("+memory", "remembers other recordings, so it can neither lead nor be ranked"),
    "random": ("+random", "gives another score each time that it is run"),
}
# What a contender leant on besides its own model. By the boolean column that sets it: each mark, and what it means.
MARKS = {
    "add_residual": ("+r", "adds the final residual back"),
    "reciprocity": ("+recip", "takes reciprocal traces as equal, where the spread has them"),
    **REPAIR_MARKS,
    **FOUND_MARKS,
}


def column_of(key: str) -> Column:
    """Of any column or dotted key. One that is not listed here is described by its name."""
    name = key.rpartition(".")[2]
    if found := _SOURCE.fullmatch(name):
        return Column(f"quality of source {found[1]}", "dB", f"Quality of source {found[1]}")
    plain = Column(name.removesuffix("_db").replace("_", " "), "dB" if name.endswith("_db") else "")
    return SCORES.get(name) or _OTHERS.get(name) or plain


def is_score(name: str) -> bool:
    return name in SCORES or (name.endswith("_db") and name not in _OTHERS and not re.search(r"^note_|\.", name))


def is_logged(name: str) -> bool:
    """Whether trials have this score without being asked for it."""
    return bool(_SOURCE.fullmatch(name)) or (name in SCORES and not SCORES[name].on_request)


def further_metrics(trials: pd.DataFrame, listed_in: str = "metrics") -> list[str]:
    """The metrics that were asked for by name. Each trial lists its own in a column."""
    lists = trials[listed_in].dropna().unique() if listed_in in trials else ()
    return list(dict.fromkeys(name for names in lists for name in names.split()))


def is_lower_better(metric: str, trials: pd.DataFrame) -> bool:
    if metric in further_metrics(trials):
        return metric in further_metrics(trials, "lower_is_better")
    return column_of(metric).lower_is_better


def tabled_scores(trials: pd.DataFrame) -> list[str]:
    """The scores that get a table on the page: quality, and those that say something of these trials."""
    further = further_metrics(trials)
    held = {name for name in trials if (column_of(name).title or name in further) and trials[name].notna().any()}
    if "q_missing_db" not in held:
        held.discard("q_recorded_db")
    sources = sorted(filter(_SOURCE.fullmatch, held), key=lambda name: (len(name), name))
    names = [name for name in SCORES if name in held or name == "q_db"]
    own = [name for name in further if name in held and name not in names]
    return sorted([*names, *sources, *own], key=lambda name: name in SCORES and SCORES[name].lower_is_better)


def flags(trials: pd.DataFrame) -> pd.DataFrame:
    """For each trial, whether it has each mark. A column that is absent or empty sets none."""
    return trials.reindex(columns=list(MARKS)).isin([True])


def has_mark(trials: pd.DataFrame, *marks: str) -> pd.Series:
    """For each trial, whether it has any of these."""
    found = pd.Series(False, trials.index)
    for mark in (mark for mark in marks if mark in trials):
        found |= trials[mark].isin([True])
    return found


def is_unfair(trials: pd.DataFrame) -> pd.Series:
    """For each trial, whether its method knew more than its recording."""
    return has_mark(trials, "in_training", "remembers")


def marked(text: str, which: Iterable[bool]) -> str:
    """`text` with the marks that `which` picks, in the order of MARKS."""
    return " ".join([text, *(mark for (mark, _), used in zip(MARKS.values(), which, strict=True) if used)])


def explained(which: Iterable[bool], subject: str = "") -> str:
    """A sentence for each mark picked, which begins with `subject`, or else with the mark."""
    meanings = (pair for pair, used in zip(MARKS.values(), which, strict=True) if used)
    return "".join(f" {subject or mark + ':'} {meaning}." for mark, meaning in meanings)
