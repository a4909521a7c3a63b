"""Results on the terminal, for the commands that end in a report."""

from collections.abc import Callable

from bench.publishing.results import Results, is_search
from bench.terminal import fits, messages, show_table
from reports.tables import Leaderboard, Table


def show(results: Results) -> None:
    trials = results.trials
    if results.limits is not None:
        from reports.limit_tables import table

        _show_or_summarise(table(results.limits), lambda: table(results.limits, intervals=False))
    elif results.is_benchmark and results.table:
        show_table(results.table)
    elif len(trials) and not is_search(trials):
        for metric in ("q_db", "holdout_db"):
            if metric in trials:
                board = Leaderboard(trials, metric)
                _show_or_summarise(board.means(), board.summary)
    for subject, answer in results.answers.items():
        print(f"{subject}: {answer}")
    for reason, methods in trials[trials.status == "n/a"].groupby("reason", sort=False).method:
        print(f"n/a for {', '.join(methods.unique())}: {reason}")
    for notice in results.notices:
        messages.print(notice)
    if results.limits is not None and "firing_table" in results.limits:
        print(f"Firing tables: {results.folder / 'firing_*.csv'}")
    print(f"Report: {results.page}")


def _show_or_summarise(table: Table, summarise: Callable[[], Table]) -> None:
    if fits(table) or len(table.header) <= 2:
        show_table(table)
        return
    if fits(summary := summarise()):
        show_table(summary)
    print(f"The whole table, of {len(table.header) - 1} cases, is too wide for the terminal. The report has it.")


def succeeded(results: Results) -> bool:
    """No trial failed, and at least one had its data."""
    return not results.failures and bool((results.trials.data_fingerprint != "").any())
