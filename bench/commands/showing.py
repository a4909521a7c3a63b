"""Results on the terminal, for the commands that end in a report."""

from bench.publishing.folder import Results
from bench.terminal import messages, show_table
from reports.tables import Leaderboard


def show(results: Results) -> None:
    trials = results.trials
    if len(trials):
        show_table(Leaderboard(trials).means())
    if "holdout_db" in trials:
        show_table(Leaderboard(trials, "holdout_db").means())
    for subject, answer in results.answers.items():
        print(f"{subject}: {answer}")
    for reason, methods in trials[trials.status == "n/a"].groupby("reason", sort=False).method:
        print(f"n/a for {', '.join(methods.unique())}: {reason}")
    for notice in results.notices:
        messages.print(notice)
    print(f"Report: {results.page}")
