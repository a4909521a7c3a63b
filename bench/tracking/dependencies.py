"""What stored trials read. Many trials read the same, so each list is stored once, with the experiment."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from bench.config.sources import digest
from bench.freshness.reads import Reads
from bench.tracking.experiment import Experiment, reads_file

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

    def entries(self, name: str) -> Mapping[str, str]:
        reads = self.get(name)
        return reads.entries if reads else {}


def in_words(changed: Iterable[str]) -> str:
    """As in `a.py, b.py, c.py and 2 more`."""
    names = list(dict.fromkeys(changed))
    named = ", ".join(names[:_MOST_NAMED])
    return f"{named} and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else named
