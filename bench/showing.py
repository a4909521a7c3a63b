"""Results, configs and trials on the terminal."""

import json
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import yaml

from bench.config import folders, overrides
from bench.config.trial import Trial
from bench.publishing.results import Results
from bench.terminal import fits, messages, show_table
from reports.columns import further_metrics
from reports.tables import limits
from reports.tables.benchmark import metrics_table
from reports.tables.leaderboard import Leaderboard
from reports.tables.table import Cell, Table

if TYPE_CHECKING:
    from bench.field.diagnosis import HoldoutScore


def show(results: Results) -> bool:
    """Gives whether no trial failed, and at least one had its data."""
    trials = results.trials
    if results.limits is not None:
        _show_or_summarise(limits.table(results.limits), lambda: limits.table(results.limits, intervals=False))
    elif results.is_benchmark and results.table:
        show_table(results.table)
        if metrics := [name for name in further_metrics(trials) if name in trials]:
            show_table(metrics_table(trials, metrics))
    elif len(trials) and results.kind == "grid":
        for metric in dict.fromkeys(("q_db", "holdout_db", results.metric, *further_metrics(trials))):
            if metric in trials and (metric == "q_db" or trials[metric].notna().any()):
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
    return not results.failures and bool((trials.data_fingerprint != "").any())


def _show_or_summarise(table: Table, summarise: Callable[[], Table]) -> None:
    if fits(table) or len(table.header) <= 2:
        show_table(table)
        return
    if fits(summary := summarise()):
        show_table(summary)
    print(f"The whole table, of {len(table.header) - 1} cases, is too wide for the terminal. The report has it.")


def print_config(config: dict[str, Any]) -> None:
    plain = json.loads(json.dumps(config, default=str))
    print(yaml.safe_dump(plain, sort_keys=False, allow_unicode=True), end="")


def show_ranking(ranking: list["HoldoutScore"]) -> None:

    scores = (["n/a", "n/a"] if one.reason else [f"{one.holdout_db:.2f}", f"{one.seconds:.1f}"] for one in ranking)
    rows = [[Cell(text) for text in (one.name, *own)] for one, own in zip(ranking, scores, strict=True)]
    note = "".join(f"{one.name}: {one.reason}.\n" for one in ranking if one.reason) + f"Using {ranking[0].name}."
    show_table(
        Table("Prediction of hidden samples, on a few receivers", ["method", "holdout_db", "seconds"], rows, note)
    )


def print_trials(trials: Sequence[Trial]) -> None:
    """Each as the arguments that run it alone."""
    for trial in trials:
        print(*folders.flag(), *overrides.arguments({**trial.keys, "seed": trial.seed}))
