"""Which stored trials a later one has shown to be out of date."""

import json
from collections.abc import Mapping
from typing import Any

from bench.tracking.dependencies import Dependencies
from bench.tracking.plan import EXTRA_LABEL


def current_rows(rows: dict[str, dict[str, Any]], dependencies: Dependencies) -> dict[str, dict[str, Any]]:
    """Of `rows`, by key and oldest first, those whose code, data and files are as the latest trials had them.

    Extra trials, which only check a figure, are left out.
    """
    newest: dict[tuple[str, ...], str] = {}
    agreeing: dict[tuple[str, str], bool] = {}
    current = {}

    def agrees(versions: Mapping[Any, str], subject: str = "") -> bool:
        differing = [
            part for part, version in versions.items() if newest.setdefault((subject, part), version) != version
        ]
        return not differing

    for key, row in reversed(rows.items()):
        labels = json.loads(row["labels"])
        versions = {(part, labels.get(part, "")): code for part, code in json.loads(row["code_versions"]).items()}
        if row["data_fingerprint"]:
            versions["input", row["config"]["data"]] = row["data_fingerprint"]
        versions["trial", row["config"]["all"]] = key
        versions["reads", ""] = "unrecorded" if row["reads"] is None else "recorded"
        verdicts = [agrees(versions), EXTRA_LABEL not in labels]
        for part, name in (row["reads"] or {}).items():
            subject = f"{part}={labels.get(part, labels['method'])}"
            if (subject, name) not in agreeing:
                agreeing[subject, name] = agrees(dependencies.entries(name), subject)
            verdicts.append(agreeing[subject, name])
        if all(verdicts):
            current[key] = row
    return dict(reversed(current.items()))
