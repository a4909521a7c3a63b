"""A trial's result as the parts of an MLflow run, and such a run as a row of results.csv."""

import json
import math
import numbers
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from bench.config.grid import Trial
from bench.config.overrides import command_line
from bench.config.sources import ROOT, code_digest, digest
from bench.tracking.provenance import library_versions
from bench.tracking.runs import Dataset, Run
from bench.trial.evaluation import CURVES, Outcome

# Options of a method, and repairs, that tables mark, and so are columns.
_MARKED = ("add_residual", "reciprocity", "retime", "despike", "deswell")
# Field conditions, which are columns where a trial has them.
_CONDITIONS = ("timing_error", "slips", "spikes", "swell_db")
_SHOWN = ("status", "reason", "command", "data_fingerprint", "labels", "code_versions")
_MOST_POINTS = 300
# The entries of a row that are for the ledger alone, and no columns.
PRIVATE = ["labels", "code_versions", "config", "held_out", "reads"]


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
        "labels": json.dumps(trial.labels),
        "command": command_of(trial),
        "data_fingerprint": dataset.digest if dataset else "",
        "code_versions": json.dumps(code | {"scoring": _scoring_code()}),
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


def is_trial(run: Run) -> bool:
    return run.tags.keys() >= {"trial", *_SHOWN} - {"reason"}


def row_of(run: Run) -> dict[str, Any]:
    run_id, _, params, tags, scores = run
    row: dict[str, Any] = {
        name: value for name, value in tags.items() if name in (*_SHOWN, "model") or name.startswith("note_")
    }
    row |= {"run_id": run_id, **scores}
    for key in _MARKED:
        row[key] = params.get(f"method.{key}") == "True" or params.get(f"repair.{key}", "False") != "False"
    row["in_training"] = "in_training" in tags
    row["held_out"] = "holdout" in tags
    row["reads"] = json.loads(tags["reads"]) if "reads" in tags else None
    # MLflow keeps every metric as a float.
    counts = (name for name in scores if name == "iterations" or name.startswith("note_"))
    row |= {
        name: int(scores[name]) for name in counts if float(scores[name]).is_integer() and abs(scores[name]) < 2**53
    }
    with suppress(KeyError, ValueError):
        row["ratio_asked"] = float(params["scenario.ratio"])
    for key in _CONDITIONS:
        with suppress(KeyError, ValueError):
            if (strength := float(params[f"scenario.{key}"])) or key == "swell_db":
                row[key] = strength
    row["config"] = {
        "params": params,
        "all": digest(params),
        "data": digest({k: v for k, v in params.items() if k.startswith("data")}),
    }
    return row


def command_of(trial: Trial) -> str:
    return command_line("run", *trial.arguments, f"seed={trial.seed}")


def params_of(trial: Trial) -> dict[str, str]:
    return {key: str(value) for key, value in trial.config.items()}


@cache
def _scoring_code() -> str:
    return code_digest([ROOT / "bench" / "trial" / "metrics.py"])
