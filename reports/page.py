"""report.html: one file that opens with its answer and its main figure, and ends with how it was made."""

import base64
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import jinja2
import pandas as pd

from reports.papers import PAPERS
from reports.plain import with_interval
from reports.statistics.comparison import mean_interval, realisations
from reports.tables.answers import MOST_ANSWERS, overall
from reports.tables.leaderboard import Leaderboard
from reports.tables.table import Cell, Table
from reports.wording import in_words, quantity

_MOST_TRIALS = 400
_CITATION = re.compile(r" \([^()]* \d{4}\)")
_CODE = re.compile(r"`([^`]+)`")
_SEED = re.compile(r" seed=\d+$")


@dataclass(frozen=True)
class Picture:
    """A figure. `narrow` is the same one drawn a column wide, which a phone shows in its place."""

    caption: str
    png: bytes
    narrow: bytes | None = None


def page(
    name: str,
    description: str,
    command: str,
    notices: Sequence[str],
    answers: Mapping[str, str],
    boards: Sequence[Leaderboard],
    pictures: Sequence[Picture],
    summary: Sequence[Table] = (),
    *,
    headline: str = "",
    methods: Mapping[str, str] | None = None,
    versions: Mapping[str, str] | None = None,
    bibtex: str = "",
) -> str:
    """The page's HTML.

    Args:
        notices: what a reader must know before trusting the answer.
        answers: sentences by subject, such as one for each case.
        boards: a leaderboard for each score, starting with the one for q_db.
        pictures: the main figure, and then the others.
        summary: tables that come before the leaderboards.
        headline: the sentence that opens the page. By default it is the only answer, or else who leads most cases.
        methods: by name, a line on what each method is.
        versions: by library, the version that ran the trials.
        bibtex: what to cite.
    """
    if not headline and len(answers) == 1 and not (boards and len(boards[0].standings) > MOST_ANSWERS):
        ((subject, answer),) = answers.items()
        headline = f"{in_words(subject)}: {answer}"
    answers = {subject: answer for subject, answer in answers.items() if not _repeats(headline, subject, answer)}
    if not headline and boards:
        headline = overall(boards[0])
    tables = {}
    if boards:
        trials = boards[0].trials
        groups = trials.groupby(["contender", "case"], sort=False)
        anchors = {pair: f"n{number}" for number, (pair, _) in enumerate(groups)}
        main, *others = (board.means(lambda row, column: anchors[row, column]) for board in boards)
        if trials.contender.nunique() > 1:
            others.insert(0, boards[0].differences())
        if len(boards[0].standings) > MOST_ANSWERS and trials.contender.nunique() > 1:
            summary = [*summary, boards[0].summary()]
        tables = {
            "main": main.in_words(),
            "others": [table.in_words() for table in others],
            "faults": _faults(trials),
            "commands": [(anchors[pair], *pair, _quality(own), _commands(own)) for pair, own in groups],
            "trials": _trials(trials) if len(trials) <= _MOST_TRIALS else None,
        }
    environment = jinja2.Environment(loader=jinja2.PackageLoader("reports", "."), autoescape=True, trim_blocks=True)
    environment.tests["nan"] = math.isnan
    environment.filters |= {"in_words": in_words, "embedded": _embedded, "split_at_code": _CODE.split}
    return environment.get_template("page.html").render(
        name=name,
        description=description,
        command=command,
        notices=notices,
        headline=headline,
        answers=answers,
        pictures=pictures,
        summary=[table.in_words() for table in summary],
        methods=[_described(method, line) for method, line in (methods or {}).items()],
        versions=versions or {},
        bibtex=bibtex,
        **tables,
    )


def _described(method: str, line: str) -> tuple[str, str, str]:
    """With its paper in full, in place of the line's own short citation."""
    if method in PAPERS:
        return method, _CITATION.sub("", line), str(PAPERS[method])
    return method, line, ""


def _repeats(headline: str, subject: str, answer: str) -> bool:
    return in_words(subject) in headline and headline.endswith(answer)


def _embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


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
    return Table("Trials without a score", [*map(quantity, columns), "Trials"], rows) if rows else None


def _trials(trials: pd.DataFrame) -> Table:
    words, numbers = ["contender", "case", "status"], ["q_db", "q_pseudo_db", "gain_db", "seconds", "peak_mb"]
    rows = [
        [Cell(trial[key]) for key in words]
        + [Cell(f"{trial['seed']} {trial['pooled']}".strip(), trial["seed"])]
        + [Cell(with_interval(trial[key], math.nan, key), trial[key]) for key in numbers]
        for trial in trials.to_dict("records")
    ]
    return Table("Every trial", list(map(quantity, [*words, "seed", *numbers])), rows)
