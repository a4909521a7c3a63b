"""What a trial is called in tables and figures."""

from collections.abc import Collection, Mapping
from typing import Any

from bench.config.folders import GROUPS
from bench.config.overrides import spell
from bench.config.study import Option

SIDES = ("contender", "case")


def label(config: Mapping[str, Any], point: Mapping[str, Option], pool: str | None) -> dict[str, Any]:
    """A trial's columns: its choices, its swept keys, and these three.

    `contender` is the method with its swept keys, and `case` is what it faces. `pooled` tells apart the realisations
    that share a seed. `phrases` keeps each key's words in the first two, so that a figure can leave out its axes'.
    """
    labels = {group: config[group] for group in ("method", "data", "scenario")} | {"pooled": ""}
    contender, case = {"method": config["method"]}, dict[str, Any]()
    for key, option in point.items():
        value = option.label if option.named else config.get(key)
        if key not in GROUPS:
            labels[key] = spell(value) if isinstance(value, tuple | list) else value
        if key == pool:
            labels["pooled"] = str(value)
        elif option.named or key in config:
            about_method = key == "contender" or all(
                name.partition(".")[0] in ("method", "repair") for name in option.values
            )
            side = contender if about_method and key != "case" else case
            if option.named and side is contender and config["method"] in str(value).lower():
                contender["method"] = ""
            side[key] = value if option.named or key in GROUPS else _phrase(key, value)
    if not any(key in point and point[key].named for key in case):
        case = {"data": config["data"], "scenario": config["scenario"]} | case
    phrases = {"contender": contender, "case": case}
    return labels | {side: joined(phrases[side]) for side in SIDES} | {"phrases": phrases}


def joined(phrases: Mapping[str, str], without: Collection[str | None] = ()) -> str:
    return " ".join(phrase for key, phrase in phrases.items() if phrase and key not in without)


def _phrase(key: str, value: Any) -> str:
    if key.endswith("path"):
        return str(value)
    return f"{key.partition('.')[2]}={f'{value:.12g}' if isinstance(value, float) else spell(value)}"
