"""A trial's result as the parts of an MLflow run, and such a run as a row of results.csv and back."""

import json
import math
import numbers
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from bench.config.folders import GROUPS
from bench.config.metrics import Metric
from bench.config.trial import Trial
from bench.identity.code import ROOT, fingerprint
from bench.identity.digests import digest
from bench.results.labels import Labels
from bench.tracking.provenance import library_versions
from bench.tracking.runs import Dataset, Run
from bench.trial.evaluation import CURVES, Outcome
from reports.columns import CONDITIONS, FOUND_MARKS, MARKS, is_score

_SHOWN = ("status", "reason", "command", "data_fingerprint", "labels", "code_versions")
_MOST_POINTS = 300
_METRIC = "metric."
_METRICS = ROOT / "bench" / "trial" / "metrics.py"
# The entries of a row that are for the ledger alone, and no columns.
PRIVATE = ["code_versions", "config", "holds", "outdated", "reads"]


def tags_and_metrics(
    trial: Trial, outcome: Outcome, dataset: Dataset | None, reads: Mapping[str, str]
) -> tuple[dict[str, str], list[tuple[str, float, int]]]:
    """The metrics are (name, value, step). `reads` names the stored list of what each part of the trial read."""
    code = {group: component.target.version for group, component in trial.components.items()}
    notes = {re.sub(r"[^\w-]", "_", str(name))[:100]: value for name, value in outcome.notes.items()}
    numeric = {f"note_{name}": float(value) for name, value in notes.items() if isinstance(value, numbers.Real)}
    tags = {
        "trial": trial.key,
        "status": outcome.status,
        "reason": outcome.reason[:2000],
        "labels": json.dumps(trial.labels.stored()),
        "command": trial.command,
        "data_fingerprint": dataset.digest if dataset else "",
        "code_versions": json.dumps(code | {"scoring": fingerprint(_METRICS)}),
        "reads": json.dumps(reads),
        "identities": json.dumps({group: component.identity for group, component in trial.components.items()}),
        "library_versions": library_versions(),
        "method_summary": trial.method.description[:500],
    }
    tags |= {f"note_{name}": str(value)[:2000] for name, value in notes.items() if f"note_{name}" not in numeric}
    scores = outcome.scores | {name: value for name, value in numeric.items() if math.isfinite(value)}
    points = outcome.curve[::-1][:: 1 + len(outcome.curve) // _MOST_POINTS]
    metrics = [(name, value, 0) for name, value in scores.items() if name not in CURVES]
    metrics += [(name, value, step) for step, *values in points for name, value in zip(CURVES, values, strict=True)]
    return tags, metrics


def further_parts(
    metrics: Sequence[Metric], found: Mapping[str, float | str]
) -> tuple[dict[str, str], dict[str, float]]:
    """The tags that describe further metrics, and the values of those that have one."""
    described = {
        _METRIC + metric.name: json.dumps({"version": metric.version, "lower_is_better": metric.lower_is_better})
        for metric in metrics
        if metric.name in found
    }
    described |= {f"note_{name}": value[:2000] if isinstance(value, str) else "" for name, value in found.items()}
    return described, {name: value for name, value in found.items() if not isinstance(value, str)}


def wanted_by(metrics: Sequence[Metric]) -> set[str]:
    """What a run must hold to have these metrics."""
    return {metric.name + metric.version + str(metric.lower_is_better) for metric in metrics}


def held_by(tags: Mapping[str, str]) -> set[str]:
    """What a run has beyond the usual: `holdout`, `estimate`, and each further metric as `wanted_by` names it."""
    further = {name + one["version"] + str(one["lower_is_better"]) for name, one in _further(tags).items()}
    return further | tags.keys() & {"holdout", "estimate"}


def amendments(run: Run) -> list[str]:
    """All of a run that may change after it is stored."""
    return sorted([*held_by(run.tags), *run.tags.keys() & FOUND_MARKS, run.tags.get("arrays", "")])


def _further(tags: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    return {key.removeprefix(_METRIC): json.loads(value) for key, value in tags.items() if key.startswith(_METRIC)}


def is_trial(run: Run) -> bool:
    return run.tags.keys() >= {"trial", *_SHOWN} - {"reason"}


def labels_of(run: Run) -> Labels:
    return Labels.read(json.loads(run.tags["labels"]))


def row_of(run: Run) -> dict[str, Any]:
    run_id, _, params, tags, scores = run
    row: dict[str, Any] = {
        name: value for name, value in tags.items() if name in (*_SHOWN, "model") or name.startswith("note_")
    }
    row |= {"run_id": run_id, "labels": labels_of(run), **scores}
    for key in MARKS:
        row[key] = params.get(f"method.{key}") == "True" or params.get(f"repair.{key}", "False") != "False"
    row |= {key: key in tags for key in (*FOUND_MARKS, "outdated")}
    row["holds"] = held_by(tags)
    if further := _further(tags):
        row["metrics"] = " ".join(further)
        row["lower_is_better"] = " ".join(name for name, one in further.items() if one["lower_is_better"])
        for name in further:
            # A note says why there is no value, though the metric may have given one before it was changed.
            row.pop(name if row.get(f"note_{name}") else f"note_{name}", None)
    row["reads"] = json.loads(tags["reads"]) if "reads" in tags else None
    # MLflow keeps every metric as a float.
    counts = (name for name in scores if name == "iterations" or name.startswith("note_"))
    row |= {
        name: int(scores[name]) for name in counts if float(scores[name]).is_integer() and abs(scores[name]) < 2**53
    }
    with suppress(KeyError, ValueError):
        row["ratio_asked"] = float(params["scenario.ratio"])
    for key in CONDITIONS:
        with suppress(KeyError, ValueError):
            if (strength := float(params[f"scenario.{key}"])) != CONDITIONS[key].perfect:
                row[key] = strength
    row["config"] = {
        "params": params,
        "all": digest(params),
        "data": digest({k: v for k, v in params.items() if k.startswith("data")}),
    }
    return row


def params_of(trial: Trial) -> dict[str, str]:
    return {key: str(value) for key, value in trial.config.items()}


def run_of(row: Mapping[str, Any], labels: Labels, origin: str) -> Run:
    """The reverse of `row_of`, for a row that was read from the file `origin`."""
    row = {key: value for key, value in row.items() if pd.notna(value)}
    params = {key: str(value) for key, value in labels.values.items() if "." in key or key in (*GROUPS, "seed")}
    params |= {f"method.{key}": "True" for key in MARKS if row.get(key) is True and key not in FOUND_MARKS}
    params |= {f"scenario.{key}": str(row[key]) for key in CONDITIONS if key in row}
    params |= {"scenario.ratio": str(row["ratio_asked"])} if "ratio_asked" in row else {}
    tags = {key: str(row.get(key, "")) for key in ("status", "reason", "command", "data_fingerprint")}
    tags |= {"trial": row.get("trial") or digest(labels.stored()), "labels": json.dumps(labels.stored())}
    tags |= {"code_versions": "{}", "imported_from": origin} | {key: "true" for key in FOUND_MARKS if row.get(key)}
    tags |= {key: value for key, value in row.items() if key.startswith("note_") and isinstance(value, str)}
    further, lower = (str(row.get(key, "")).split() for key in ("metrics", "lower_is_better"))
    tags |= {_METRIC + name: json.dumps({"version": "", "lower_is_better": name in lower}) for name in further}
    scores = {
        key: float(value)
        for key, value in row.items()
        if isinstance(value, numbers.Real)
        and key not in labels.values
        and (is_score(key) or key in further or key.startswith("note_"))
    }
    return Run("", 0, params, tags, scores)
