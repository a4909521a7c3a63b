"""What stored trials read, and which of them a later one has shown to be out of date.

Many trials read the same, so each list is stored once, with the experiment.
"""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from bench.identity.digests import digest
from bench.identity.reads import UNKNOWN, Reads
from bench.tracking.experiment import Experiment, reads_file
from scenarios.formats.contract import ABSENT

_MOST_NAMED = 3


class Dependencies:
    """The lists of one experiment, each known by a digest of it."""

    def __init__(self, experiment: Experiment) -> None:
        self._experiment = experiment
        self._lists: dict[str, Reads | None] = {}
        self._changed: dict[tuple[str, Path | None, Path | None], list[str]] = {}

    def store(self, reads: Reads) -> str:
        name = digest(vars(reads))
        if self._lists.get(name) is None:
            self._experiment.write({reads_file(name): reads.to_json()})
            self._lists[name] = reads
        return name

    def get(self, name: str) -> Reads | None:
        """None if the list has been lost."""
        if name not in self._lists:
            try:
                self._lists[name] = Reads(**json.loads(self._experiment.read(reads_file(name)) or b""))
            except (ValueError, TypeError):
                self._lists[name] = None
        return self._lists[name]

    def changed(self, name: str, own: Path | None = None, cwd: Path | None = None) -> list[str]:
        """As `Reads.changed`. Each list is checked once."""
        if (name, own, cwd) not in self._changed:
            reads = self.get(name)
            self._changed[name, own, cwd] = reads.changed(own, cwd) if reads else ["the record of what was read"]
        return self._changed[name, own, cwd]

    def own_files(self, name: str) -> dict[str, str]:
        """Of `entries`, the files that were there beside a user's method."""
        files = (item for item in self.entries(name).items() if item[0].startswith("own:") and item[0][-1] != "/")
        return {entry: state for entry, state in files if state not in (ABSENT, UNKNOWN)}

    def entries(self, name: str) -> Mapping[str, str]:
        reads = self.get(name)
        return reads.entries if reads else {}


def in_words(changed: Iterable[str]) -> str:
    """As in `a.py, b.py, c.py and 2 more`."""
    names = list(dict.fromkeys(changed))
    named = ", ".join(names[:_MOST_NAMED])
    return f"{named} and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else named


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
        labels = row["labels"].values
        versions = {(part, labels.get(part, "")): code for part, code in json.loads(row["code_versions"]).items()}
        if row["data_fingerprint"]:
            versions["input", row["config"]["data"]] = row["data_fingerprint"]
        versions["trial", row["config"]["all"]] = key
        versions["reads", ""] = "unrecorded" if row["reads"] is None else "recorded"
        verdicts = [agrees(versions), not row["labels"].extra, not row["outdated"]]
        for part, name in (row["reads"] or {}).items():
            subject = f"{part}={labels.get(part, labels['method'])}"
            if (subject, name) not in agreeing:
                agreeing[subject, name] = agrees(dependencies.entries(name), subject)
            verdicts.append(agreeing[subject, name])
        if all(verdicts):
            current[key] = row
    return dict(reversed(current.items()))
