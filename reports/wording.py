"""Config keys and result columns in a reader's words, with their units."""

import re
from typing import Any

import pandas as pd

from reports.columns import column_of
from reports.plain import as_text

_MOST_NAMED = 12

# A label repeats these in every heading, so there they are kept short.
_SHORT = {"ratio": ("ratio", ""), "missing": ("missing", ""), "noise_db": ("S/N", "dB"), "jitter": ("dither", "")}
_SETTING = re.compile(r"(?<!\S)([a-z]\w*)=(\S+)")


def quantity(key: str) -> str:
    """As the heading of an axis or a column: `scenario.max_delay` is `Longest delay (s)`."""
    words, unit = column_of(key)[:2]
    return words[:1].upper() + words[1:] + (f" ({unit})" if unit else "")


def metric_title(metric: str, lower_is_better: bool = False) -> str:
    """As the title of a table."""
    words, unit, title = column_of(metric)[:3]
    remarks = ", ".join(filter(None, [unit, "lower is better" * (lower_is_better and unit in ("dB", ""))]))
    return f"{title or words[:1].upper() + words[1:]} ({remarks})".removesuffix(" ()")


def noun(key: str) -> str:
    """Within a sentence: `scenario.max_delay` is `longest delay`."""
    return column_of(key).noun


def setting(key: str, value: Any) -> str:
    """A key with its value: `longest delay 0.5 s`."""
    words, unit = column_of(key)[:2]
    return f"{words} {as_text(value)} {unit}".strip()


def between(key: str, low: float, high: float) -> str:
    """For a value that no trial narrowed: `some survey-time ratio between 2 and 10`."""
    words, unit = column_of(key)[:2]
    return f"some {words} between {low:.3g} and {high:.3g} {unit}".strip()


def in_words(label: str) -> str:
    """The name of a contender or a case: `mobil continuous ratio=2` is `mobil continuous, ratio 2`."""

    def spell(found: re.Match[str]) -> str:
        words, unit = _SHORT.get(found[1]) or column_of(found[1])[:2]
        return f", {words} {found[2]} {unit}".rstrip()

    spelt, count = _SETTING.subn(spell, label)
    return re.sub(r",? , ", ", ", spelt).removeprefix(", ") if count else label


def series_names(trials: pd.DataFrame) -> pd.Series:
    """For each trial its contender, with its case if there are several."""
    return trials.contender + ("" if trials.case.nunique() == 1 else " on " + trials.case)


def settings_note(trials: pd.DataFrame) -> str:
    """Names each built-in method that did not run with its defaults, in a sentence with a space before it."""
    if "settings" not in trials:
        return ""
    settings = trials.settings.fillna("")
    # Where all of a method's trials have the same settings, its name says enough.
    names = trials.method.where(settings.groupby(trials.method).transform("nunique") == 1, trials.contender)
    changed = settings[settings != ""].groupby(names, sort=False)
    parts = [f"{name} with {' or with '.join(own.unique())}" for name, own in changed]
    more = f"; and {len(parts) - _MOST_NAMED} more, as results.csv says" if len(parts) > _MOST_NAMED else ""
    return f" Not at their defaults: {'; '.join(parts[:_MOST_NAMED])}{more}." if parts else ""
