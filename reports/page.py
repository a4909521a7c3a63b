"""report.html: one file, with the answer first."""

import base64
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import jinja2
import pandas as pd

from reports.statistics import Standing, mean_interval, realisations
from reports.tables import Cell, Leaderboard, Table, with_interval

_MOST_ANSWERS = 12
_MOST_TRIALS = 400
_SEED = re.compile(r" seed=\d+$")
_UNSETTLED = {
    "tied": "It is not separated from {}.",
    "undecided": "There are too few realisations to confirm the gap to {}.",
    "ahead": "Better where it finished, but with failures: {}.",
}


@dataclass(frozen=True)
class Picture:
    caption: str
    png: bytes

    @property
    def source(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.png).decode()


def page(
    name: str,
    description: str,
    command: str,
    notices: Sequence[str],
    answers: Mapping[str, str],
    boards: Sequence[Leaderboard],
    pictures: Sequence[Picture],
    summary: Sequence[Table] = (),
) -> str:
    """`boards` starts with the one for q_db. `answers` are sentences by subject, and `summary` leads the tables."""
    tables = {}
    if boards:
        trials = boards[0].trials
        groups = trials.groupby(["contender", "case"], sort=False)
        anchors = {pair: f"n{number}" for number, (pair, _) in enumerate(groups)}
        main, *others = (board.means(lambda row, column: anchors[row, column]) for board in boards)
        tables = {
            "main": [main, boards[0].differences()] if trials.contender.nunique() > 1 else [main],
            "others": others,
            "faults": _faults(trials),
            "commands": [(anchors[pair], *pair, _quality(own), _commands(own)) for pair, own in groups],
            "trials": _trials(trials) if len(trials) <= _MOST_TRIALS else None,
        }
    environment = jinja2.Environment(loader=jinja2.PackageLoader("reports", "."), autoescape=True, trim_blocks=True)
    environment.tests["nan"] = math.isnan
    return environment.get_template("page.html").render(
        name=name,
        description=description,
        command=command,
        notices=notices,
        answers=answers,
        pictures=pictures,
        summary=summary,
        **tables,
    )


def verdicts(board: Leaderboard) -> dict[str, str]:
    """For each case, who won, in words."""
    if len(board.standings) > _MOST_ANSWERS:
        case, contender = board.trials.groupby(["case", "contender"]).q_db.mean().fillna(-math.inf).idxmax()
        return (
            {f"The best of {len(board.standings)} cases, {case}": _verdict(board.standings[case])} if contender else {}
        )
    return {str(case): _verdict(standings) for case, standings in board.standings.items()}


def _verdict(standings: Mapping[str, Standing]) -> str:
    leader = next((name for name, standing in standings.items() if standing.leads), None)
    if leader is None:
        return "no method finished all its trials."
    best = standings[leader]
    score = f"{with_interval(best.mean, best.half_width, 'q_db')} dB"
    rivals = {name: standing for name, standing in standings.items() if standing.count and name != leader}
    if not rivals:
        return f"{leader} reaches {score}."
    if best.verdict == "winner":
        second = max(rivals, key=lambda name: rivals[name].difference)
        lead = with_interval(-rivals[second].difference, rivals[second].difference_half_width, "q_db")
        return f"{leader} wins with {score}, {lead} dB ahead of {second}."
    clauses = [
        words.format(", ".join(names))
        for verdict, words in _UNSETTLED.items()
        if (names := [name for name, standing in rivals.items() if standing.verdict == verdict])
    ]
    if clauses:
        return f"{leader} leads with {score}. {' '.join(clauses)}"
    return f"{leader} scores highest, {score}, but there are too few different realisations to test its lead."


def _quality(trials: pd.DataFrame) -> Cell:
    mean, half_width = mean_interval(realisations(trials, "q_db"))
    return Cell(with_interval(mean, half_width, "q_db") or trials.status.iloc[0], mean)


def _commands(trials: pd.DataFrame) -> str:
    """The trials' commands, with those that differ only by seed made one."""
    lines = []
    for command, seeds in trials.seed.groupby(trials.command.str.replace(_SEED, "", regex=True), sort=False):
        first, count = seeds.min(), seeds.nunique()
        if count == 1:
            lines.append(f"{command} seed={first}")
        elif seeds.max() - first + 1 == count:
            lines.append(f"{command} seed={first} seeds={count}")
        else:
            lines.append(f"{command} -m seed={','.join(map(str, seeds.unique()))}")
    return "\n".join(lines)


def _faults(trials: pd.DataFrame) -> Table | None:
    columns = ["contender", "case", "status", "reason"]
    counts = trials[trials.status != "ok"].groupby(columns, sort=False).size()
    rows = [[*map(Cell, names), Cell(str(count), count)] for names, count in counts.items()]
    return Table("Trials without a score", [*columns, "trials"], rows) if rows else None


def _trials(trials: pd.DataFrame) -> Table:
    words, numbers = ["contender", "case", "status"], ["q_db", "q_pseudo_db", "gain_db", "seconds", "peak_mb"]
    rows = [
        [Cell(trial[key]) for key in words]
        + [Cell(f"{trial['seed']} {trial['pooled']}".strip(), trial["seed"])]
        + [Cell(with_interval(trial[key], math.nan, key), trial[key]) for key in numbers]
        for trial in trials.to_dict("records")
    ]
    return Table("Every trial", [*words, "seed", *numbers], rows)
