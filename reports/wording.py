"""Config keys and result columns in a reader's words, with their units."""

import re
from typing import Any

from reports.plain import as_text

# By the last part of a key or column: what it is called, and its unit.
_QUANTITIES = {
    "q_db": ("quality", "dB"),
    "q_pseudo_db": ("pseudo-deblended quality", "dB"),
    "gain_db": ("gain", "dB"),
    "holdout_db": ("hold-out score", "dB"),
    "seconds": ("time", "s"),
    "peak_mb": ("peak memory", "MB"),
    "contender": ("method", ""),
    "experiment": ("study", ""),
    "ratio": ("survey-time ratio", ""),
    "ratio_asked": ("survey-time ratio", ""),
    "ratio_achieved": ("achieved survey-time ratio", ""),
    "missing": ("fraction of shots missing", ""),
    "jitter": ("dither", "firing intervals"),
    "min_delay": ("shortest delay", "s"),
    "max_delay": ("longest delay", "s"),
    "noise_db": ("signal-to-noise ratio", "dB"),
    "timing_error": ("RMS timing error", "s"),
    "slips": ("slipped shots", ""),
    "spikes": ("spikes per receiver", ""),
    "swell_db": ("signal-to-swell ratio", "dB"),
    "dt": ("sample interval", "s"),
}
# A label repeats these in every heading, so there they are kept short.
_SHORT = {"ratio": ("ratio", ""), "missing": ("missing", ""), "noise_db": ("S/N", "dB"), "jitter": ("dither", "")}
_SETTING = re.compile(r"(?<!\S)([a-z]\w*)=(\S+)")


def quantity(key: str) -> str:
    """As the heading of an axis or a column: `scenario.max_delay` is `Longest delay (s)`."""
    words, unit = _words_and_unit(key)
    heading = words[:1].upper() + words[1:]
    return f"{heading} ({unit})" if unit else heading


def noun(key: str) -> str:
    """Within a sentence: `scenario.max_delay` is `longest delay`."""
    return _words_and_unit(key)[0]


def setting(key: str, value: Any) -> str:
    """A key with its value: `longest delay 0.5 s`."""
    words, unit = _words_and_unit(key)
    return f"{words} {as_text(value)} {unit}".strip()


def in_words(label: str) -> str:
    """The name of a contender or a case: `mobil continuous ratio=2` is `mobil continuous, ratio 2`."""

    def spell(found: re.Match[str]) -> str:
        words, unit = _SHORT.get(found[1]) or _words_and_unit(found[1])
        return f", {words} {found[2]} {unit}".rstrip()

    spelt, count = _SETTING.subn(spell, label)
    return re.sub(r",? , ", ", ", spelt).removeprefix(", ") if count else label


def _words_and_unit(key: str) -> tuple[str, str]:
    name = key.rpartition(".")[2]
    if name in _QUANTITIES:
        return _QUANTITIES[name]
    if name.endswith("_db"):
        return name.removesuffix("_db").replace("_", " "), "dB"
    return name.replace("_", " "), ""
