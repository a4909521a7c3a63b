"""What there is to merge: the experiments of a store, or the trials of one results.csv."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bench.config.settings import Location
from bench.results.exported import labels_of_row, read_exported
from bench.tracking.experiment import Experiment
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from bench.tracking.runs import Run
from bench.tracking.store import Store
from bench.tracking.trial_runs import labels_of, run_of
from scenarios.errors import require

_NEEDED = ("method", "data", "scenario", "seed", "status", "q_db", "contender", "case")


@dataclass(frozen=True)
class Source:
    """The runs under one name.

    Attributes:
        origin: the folder or file, as the user gave it.
        runs: the newest result of each trial that is current or planned, and the runs that are no trials.
        experiment: where their files are; None for a results.csv.
    """

    origin: str
    name: str
    runs: list[Run]
    plan: Plan | None
    experiment: Experiment | None = None


@dataclass(frozen=True, kw_only=True)
class _Folder(Location):
    """A store on disk, whatever server MLFLOW_TRACKING_URI names."""

    @property
    def server(self) -> None:
        return None


def sources_in(origin: str) -> list[Source]:
    """Of a store's folder, which is only read, or a results.csv."""
    path = Path(origin).expanduser()
    require(path.exists(), f"{origin} does not exist; give a folder that run wrote to, or a results.csv")
    if path.is_file() and path.name != "mlflow.db":
        return [_exported(origin)]
    store = Store(_Folder(out=str(path if path.is_dir() else path.parent)), create=False, read_only=True)
    return list(experiments_of(store, origin))


def experiments_of(store: Store, origin: str) -> Iterator[Source]:
    for name in store.names():
        ledger = Ledger(experiment := store.existing(name))
        plan = ledger.plan()
        wanted = {*ledger.current(), *(key for key, _ in [*plan.trials, *(plan.extra or ())])}
        newest = {run.tags["trial"]: run for run in ledger.runs.values() if run.tags["trial"] in wanted}
        others = [run for run in experiment.runs() if not {"trial", "deblend_bench.summary"} & run.tags.keys()]
        yield Source(origin, name, [*others, *newest.values()], plan if plan.trials else None, experiment)


def _exported(origin: str) -> Source:
    """Its name is that of its folder if it lies in a store, and otherwise is left for the merge to choose."""
    rows = read_exported(origin, _NEEDED, "give the results.csv that a run wrote")
    runs = [run_of(row, labels_of_row(row), origin) for row in rows.to_dict("records")]
    folder = Path(origin).expanduser().resolve().parent
    name = folder.name if (folder.parent / "mlflow.db").is_file() else ""
    return Source(origin, name, runs, Plan([(run.tags["trial"], labels_of(run)) for run in runs]))
