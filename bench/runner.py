"""The one runner behind single trials, studies and sweeps."""

from contextlib import closing

from rich import progress
from rich.console import Console

from bench.grid import Grid, Trial
from bench.ledger import Ledger, Plan
from bench.pools import run_locally, run_on_cluster
from bench.preparation import Surveys, check_sizes, prepare
from bench.publishing import Results, publish
from bench.store import Store

console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True, emoji=False)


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
    done = len({trial.key for trial in grid.trials}) - len(jobs)
    console.print(f"{grid.name}: {len(jobs):,} to run" + f" on {where}" * bool(jobs) + f", {done:,} already finished")
    if not jobs:
        return ledger
    outcomes = run_on_cluster(jobs, surveys, settings.scheduler) if settings.scheduler else run_locally(jobs, surveys, workers)
    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn(), "left:", progress.TimeRemainingColumn()
    bar = progress.Progress(*columns, console=console, speed_estimate_period=600, refresh_per_second=2)
    with closing(outcomes), bar:
        task = bar.add_task("", total=len(jobs))
        for count, (job, outcome) in enumerate(outcomes, 1):
            ledger.add(by_key[job.key], job.data, outcome)
            bar.advance(task)
            # A log file gets no moving bar, so it gets a line at every tenth of the way.
            tenth = len(jobs) > 20 and count % (len(jobs) // 10) == 0 and count < len(jobs)
            if tenth and not console.is_terminal and not console.is_jupyter:
                console.print(f"{count:,}/{len(jobs):,} trials, about {bar.tasks[task].time_remaining or 0:,.0f} s left")
    return ledger
