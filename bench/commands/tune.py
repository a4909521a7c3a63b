"""`deblend-bench tune`."""

from bench.commands.showing import show, succeeded
from bench.studies.tuning import tune
from bench.terminal import show_table
from reports.tables import Leaderboard


def main(words: list[str]) -> bool:
    results, files = tune(words)
    for contender, file in files.items():
        print(f"{contender}: method={file}")
    show_table(Leaderboard(results.trials, rows="method", columns="parameters").means())
    show(results)
    return succeeded(results)
