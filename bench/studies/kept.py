"""A published study as the repository keeps it: its rows and its plan, without a store."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.config.grid import swept
from bench.config.overrides import command_line, read_command
from bench.keys import split
from bench.results.labels import Labels
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Entry, Plan
from bench.tracking.store import Store
from bench.tracking.trial_runs import run_of
from bench.trial.evaluation import SECTIONS
from bench.trial.exhibits import packed
from scenarios.errors import require

_ROWS, _PLAN, _ARRAYS = "rows.csv.gz", "plan.json", "arrays.npz"
# These say where and how a study ran, and nothing of its results.
_INCIDENTAL = ("out", "tracking_uri", "scheduler", "jobs", "threads", "force")
# What each kind of figure draws from a trial's stored arrays. Gathers are large, and are not kept.
_DRAWN_FROM = {"frequency": ("spectra",), "clock": ("curve",), "limits": ("firing_", "record_length")}


@dataclass(frozen=True, eq=False)
class KeptStudy:
    """All that the manual needs of one study.

    Attributes:
        rows: those of results.csv, with each trial's `labels`, the `versions` that ran it, and the `part` of the plan
            that it is in: `trials` or `extra`.
        plan: without its trials.
        arrays: by a trial's key, a slash and a name.
    """

    rows: pd.DataFrame
    plan: Plan
    arrays: dict[str, Any]

    @classmethod
    def of(cls, ledger: Ledger) -> "KeptStudy":
        plan, name = ledger.plan(), ledger.experiment.name
        rows = pd.concat([ledger.frame(getattr(plan, part)).assign(part=part) for part in ("trials", "extra")])
        require(sum(rows.part == "trials") == len(plan.trials) > 0, f"{name} is incomplete; run its command again")
        require(not (stale := ledger.staleness(rows)), f"{name}: {stale}")
        wanted = tuple(start for figure in plan.figures for start in _DRAWN_FROM.get(figure.kind, ()))
        stored = {row.trial: ledger.arrays(str(row.run_id), SECTIONS) for row in rows.itertuples() if wanted}
        arrays = {f"{key}/{part}": own[part] for key, own in stored.items() for part in own if part.startswith(wanted)}
        rows["versions"] = [json.dumps(ledger.versions([run_id])) for run_id in rows.run_id]
        rows["labels"] = [json.dumps(labels.stored()) for labels in rows.labels]
        with read_command(plan.command) as (command, keys):
            keys = split(keys, _INCIDENTAL)[1]
            plan = replace(
                plan, command=command_line(command, keys, *["-m"] * bool(swept(keys))), trials=[], extra=None
            )
        return cls(rows.drop(columns=["run_id", "data_fingerprint"]).reset_index(drop=True), plan, arrays)

    @classmethod
    def read(cls, folder: Path) -> "KeptStudy":
        rows = pd.read_csv(folder / _ROWS, keep_default_na=False, na_values=[""], dtype={"trial": str})
        arrays = dict(np.load(folder / _ARRAYS)) if (folder / _ARRAYS).is_file() else {}
        return cls(rows, Plan.read((folder / _PLAN).read_bytes()), arrays)

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        packing = {"method": "gzip", "mtime": 0}
        self.rows.to_csv(folder / _ROWS, index=False, float_format="%.7g", lineterminator="\n", compression=packing)
        (folder / _PLAN).write_bytes(self.plan.to_json() + b"\n")
        (folder / _ARRAYS).unlink(missing_ok=True)
        if self.arrays:
            np.savez_compressed(folder / _ARRAYS, **self.arrays)

    def renewed_by(self, new: "KeptStudy") -> "KeptStudy":
        """With the rows of the methods that `new` has in place of their old ones, and the contenders in their order."""
        rows = pd.concat([self.rows[~self.rows.method.isin(new.rows.method)], new.rows], ignore_index=True)
        order = {name: place for place, name in enumerate(self.rows.contender.unique())}
        rows, keys = rows.sort_values("contender", key=lambda names: names.map(order), kind="stable"), set(rows.trial)
        arrays = {name: one for name, one in (self.arrays | new.arrays).items() if name.partition("/")[0] in keys}
        return replace(self, rows=rows, arrays=arrays)

    def restore(self, store: Store, name: str) -> tuple[Ledger, Plan]:
        """Put it in a store, for reports and tables to be made from."""
        experiment, parts, stored = store.experiment(name), {"trials": list[Entry](), "extra": list[Entry]()}, set()
        for row in self.rows.to_dict("records"):
            key, labels = row["trial"], Labels.read(json.loads(row["labels"]))
            parts[row["part"]].append((key, labels))
            if key not in stored:
                stored.add(key)
                run = run_of(row, labels, name)
                own = {part.partition("/")[2]: one for part, one in self.arrays.items() if part.startswith(key)}
                run = run._replace(tags={**run.tags, "library_versions": row["versions"]})
                experiment.add_exported(labels.title, run, {SECTIONS: packed(own)} if own else {})
        ledger, plan = Ledger(experiment), replace(self.plan, trials=parts["trials"], extra=parts["extra"])
        ledger.save_plan(plan)
        return ledger, plan


def kept_studies(folder: Path) -> dict[str, KeptStudy]:
    """Those in `folder`, by name."""
    return {plan.parent.name: KeptStudy.read(plan.parent) for plan in sorted(folder.glob(f"*/{_PLAN}"))}
