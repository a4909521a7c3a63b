"""Results on the terminal, for the commands that end in a report."""

from bench.publishing.folder import Results
from bench.terminal import messages, show_table
from reports.tables import Leaderboard


def show(results: Results) -> None:
    trials = results.trials
    if len(trials):
        show_table(Leaderboard(trials).means())
    for subject, answer in results.answers.items():
        print(f"{subject}: {answer}")
    for (method, reason), _ in trials[trials.status == "n/a"].groupby(["method", "reason"], sort=False):
        print(f"n/a: {method} {reason}")
    for notice in results.notices:
        messages.print(notice)
    print(f"Report: {results.page}")
