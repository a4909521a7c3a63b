"""What the stored trials say of where they came from: the methods that ran, and the versions that ran them."""

import json
import re
from collections.abc import Sequence

import pandas as pd

from bench.config.catalogue import method_summary
from bench.tracking.ledger import Ledger

# A dataclass with no docstring is given its own signature as one.
_SIGNATURE = re.compile(r"\w+\(.*")


def method_lines(ledger: Ledger, trials: pd.DataFrame, others: Sequence[str] = ()) -> dict[str, str]:
    """By method, the first line of its docstring; empty if it has none. `others` are built-in ones without a trial."""
    lines: dict[str, str] = {}
    for method, own in trials.groupby("method", sort=False):
        found = [ledger.runs[run_id].tags.get("method_summary") for run_id in own.run_id]
        # An earlier release stored no such line.
        if None in found:
            found.append(method_summary(str(method)))
        lines[str(method)] = next((line for line in found if line and not _SIGNATURE.fullmatch(line)), "")
    return lines | {method: method_summary(method) for method in others}


def versions(ledger: Ledger, trials: pd.DataFrame) -> dict[str, str]:
    """By library, every version that ran one of the trials."""
    found: dict[str, dict[str, None]] = {}
    tags = (ledger.runs[run_id].tags for run_id in trials.run_id)
    pairs = dict.fromkeys((own.get("library_versions", "{}"), own.get("mlflow.source.git.commit")) for own in tags)
    for libraries, commit in pairs:
        for library, version in json.loads(libraries).items():
            if library == "deblend-bench" and commit:
                version += f" (commit {commit[:7]})"
            found.setdefault(library, {})[version] = None
    return {library: " and ".join(own) for library, own in found.items()}
