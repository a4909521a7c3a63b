"""Results on the terminal, for the commands that end in a report."""

from bench.publishing.folder import Results, is_search
from bench.terminal import messages, show_table
from reports.tables import Leaderboard


def show(results: Results) -> None:
    trials = results.trials
    if results.limits is not None:
        from reports.limit_tables import table

        show_table(table(results.limits))
    elif len(trials) and not is_search(trials):
        for metric in ("q_db", "holdout_db"):
            if metric in trials:
                show_table(Leaderboard(trials, metric).means())
    for subject, answer in results.answers.items():
        print(f"{subject}: {answer}")
    for reason, methods in trials[trials.status == "n/a"].groupby("reason", sort=False).method:
        print(f"n/a for {', '.join(methods.unique())}: {reason}")
    for notice in results.notices:
        messages.print(notice)
    print(f"Report: {results.page}")


def succeeded(results: Results) -> bool:
    """No trial failed, and at least one had its data."""
    return not results.failures and bool((results.trials.data_fingerprint != "").any())
