"""The one runner behind single trials, studies and sweeps."""

from contextlib import closing

from bench.config.grid import Grid, Trial
from bench.publishing.folder import Results, publish
from bench.studies.preparation import Surveys, check_sizes, prepare
from bench.terminal import messages, progress_bar
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from bench.tracking.store import Store
from bench.workers.pools import run_locally, run_on_cluster


def unfinished(grid: Grid) -> tuple[list[Trial], Ledger | None]:
    """The trials still to run, and the ledger if there is a store yet. Writes nothing."""
    settings = grid.settings
    trials = list({trial.key: trial for trial in grid.trials}.values())
    ledger = None
    if settings.server or (settings.folder / "mlflow.db").is_file():
        store = Store(settings)
        ledger = Ledger(store.experiment(grid.name)) if grid.name in store.names() else None
    if ledger and not settings.force:
        trials = [trial for trial in trials if not ledger.is_finished(trial)]
    check_sizes(trials, settings)
    return trials, ledger


def run_grid(grid: Grid) -> Results:
    """Run what is not finished, storing each trial as it ends, and write the report."""
    return publish(run_trials(grid), Plan.of(grid), grid.settings.folder)


def run_trials(grid: Grid) -> Ledger:
    settings = grid.settings
    trials, ledger = unfinished(grid)
    surveys = Surveys()
    jobs, workers = prepare(grid, trials, surveys)
    by_key = {trial.key: trial for trial in trials}
    ledger = ledger or Ledger(Store(settings).experiment(grid.name))
    ledger.experiment.discard_abandoned(set(by_key))
    ledger.save_plan(Plan.of(grid))
    where = f"the cluster at {settings.scheduler}" if settings.scheduler else f"{workers} worker{'s' * (workers > 1)}"
    finished = len({trial.key for trial in grid.trials}) - len(jobs)
    messages.print(f"{grid.name}: {len(jobs):,} to run{f' on {where}' * bool(jobs)}, {finished:,} already finished")
    if not jobs:
        return ledger
    if settings.scheduler:
        outcomes = run_on_cluster(jobs, surveys, settings.scheduler)
    else:
        outcomes = run_locally(jobs, surveys, workers)
    with closing(outcomes), progress_bar("trials") as progress:
        progress(0, len(jobs))
        for done, (job, outcome) in enumerate(outcomes, 1):
            ledger.add(by_key[job.key], job.data, outcome)
            progress(done, len(jobs))
    return ledger
