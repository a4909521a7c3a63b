"""What a trial is called in tables and figures."""

import ast
from collections.abc import Collection, Mapping, Sequence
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
            labels[key] = _as_label(value)
        if key == pool:
            labels["pooled"] = str(value)
        elif option.named or key in config:
            about_method = key == "contender" or all(map(_is_about_method, option.values))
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


def told_apart(trials: Sequence[tuple[dict[str, Any], Mapping[str, str]]]) -> list[dict[str, Any]]:
    """The labels of trials from many commands, given with their stored configs.

    Hydra's jobs each run one point of a sweep, so none of them knows what was swept. Where trials have the same labels
    and other configs, the keys that differ are added as if one command had swept them.
    """
    first, varied = dict[str, Mapping[str, str]](), dict[str, None]()
    for labels, config in trials:
        twin = first.setdefault(str(labels), config)
        varied |= {key: None for key, value in config.items() if "." in key and twin.get(key, value) != value}
    relabelled = []
    for labels, config in trials:
        values = {key: _from_text(config[key]) for key in varied if key in config and key not in labels}
        phrases = {side: dict(labels["phrases"][side]) for side in SIDES}
        for key, value in values.items():
            phrases["contender" if _is_about_method(key) else "case"][key] = _phrase(key, value)
        added = {key: _as_label(value) for key, value in values.items()} | {
            side: joined(phrases[side]) for side in SIDES
        }
        relabelled.append(labels | added | {"phrases": phrases} if values else labels)
    return relabelled


def _is_about_method(key: str) -> bool:
    return key.partition(".")[0] in ("method", "repair")


def _as_label(value: Any) -> Any:
    return spell(value) if isinstance(value, tuple | list | dict) else value


def _from_text(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text


def labels_of_row(row: Mapping[str, Any]) -> dict[str, Any]:
    """A trial's labels, as far as its row of results.csv still tells them."""
    named = ("method", "data", "scenario", "seed", *SIDES, "shooting", "parameters", "doublings", "iteration_budget")
    labels = {"pooled": ""} | {key: value for key, value in row.items() if key in (*named, "pooled") or "." in key}
    phrases = {}
    for side in SIDES:
        rest, swept = f"{row[side]} ", {}
        for key in (key for key in labels if "." in key):
            if f" {(phrase := _phrase(key, row[key]))} " in f" {rest}":
                rest, swept[key] = f" {rest}".replace(f" {phrase} ", " ", 1).lstrip(), phrase
        phrases[side] = {side: rest.strip(), **swept}
    return labels | {"phrases": phrases}
