"""One name for one case, and two for two, whatever each source called them."""

import json
from collections.abc import Mapping
from typing import Any

from bench.config.labels import joined
from bench.tracking.runs import Run


class CaseNames:
    """Data and firing tables are known by their content. Each keeps the path under which it was first met."""

    def __init__(self) -> None:
        self._paths: dict[tuple[str, str], str] = {}
        # For each case's name, the source that first used it, and the data that it stands for there.
        self._owners: dict[str, tuple[str, set[str]]] = {}

    def labels(self, origin: str, run: Run, labels: Mapping[str, Any]) -> dict[str, Any]:
        """A trial's labels in the merged store."""
        data = run.tags["data_fingerprint"]
        contents = {"data.path": data, "scenario.path": json.loads(run.tags.get("identities", "{}")).get("scenario")}
        for key, content in contents.items():
            if content and key in labels:
                labels = _with_path(labels, key, self._paths.setdefault((key, content), labels[key]))
        owner, known = self._owners.setdefault(labels["case"], (origin, set()))
        if owner == origin or not known:
            known.update(filter(None, [data]))
        elif data and data not in known:
            labels = _with_phrases(labels, labels["phrases"]["case"] | {"origin": f"(data {data[:6]})"})
        return dict(labels)


def _with_path(labels: Mapping[str, Any], key: str, path: str) -> dict[str, Any]:
    pooled = path if labels["pooled"] == labels[key] else labels["pooled"]
    phrases = {name: path if name == key else phrase for name, phrase in labels["phrases"]["case"].items()}
    renamed = {**labels, key: path, "pooled": pooled}
    return renamed if path == labels[key] else _with_phrases(renamed, phrases)


def _with_phrases(labels: Mapping[str, Any], case: Mapping[str, str]) -> dict[str, Any]:
    return {**labels, "case": joined(case), "phrases": labels["phrases"] | {"case": case}}
