"""The folder OUT/NAME: results.csv, report.html, and the figures and tables beside them."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from filelock import FileLock

from bench.publishing.selection import gallery_of
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from reports.page import Picture, page, verdicts
from reports.style import render
from reports.tables import METRICS, Leaderboard, csv_text
from scenarios.paths import write_whole

# Lists what was published last, so that a figure of an earlier grid is removed and a user's own file never is.
_MANIFEST = ".published.json"


@dataclass(frozen=True, eq=False)
class Results:
    """A finished run or report.

    Attributes:
        trials: the rows of results.csv.
        folder: holds results.csv, report.html, figures and tables.
        answers: the conclusions, in words, by subject.
        notices: what a reader must know before trusting them.
    """

    trials: pd.DataFrame
    folder: Path
    answers: Mapping[str, str]
    notices: list[str]

    @property
    def page(self) -> Path:
        return self.folder / "report.html"

    @property
    def failures(self) -> int:
        """Trials that failed or timed out."""
        return int(self.trials.status.isin(["failed", "timeout"]).sum())


def publish(ledger: Ledger, plan: Plan, out: Path) -> Results:
    name, trials = ledger.experiment.name, ledger.frame(plan)
    gallery = gallery_of(trials, plan, ledger.experiment)
    trials = trials.drop(columns="phrases", errors="ignore")
    files = {"results.csv": csv_text(trials).encode()}
    files |= {f"{stem}.csv": csv_text(table).encode() for stem, table in gallery.tables.items()}
    files |= {name: text.encode() for name, text in gallery.texts.items()}
    pictures = []
    for stem, (caption, draw) in gallery.figures.items():
        files[f"{stem}.png"], files[f"{stem}.pdf"] = render(draw(), "png", "pdf")
        pictures.append(Picture(caption, files[f"{stem}.png"]))
    if len(trials) == 1:
        own = ledger.experiment.read_all(trials.run_id[0], (".png", ".csv"))
        pictures = [Picture(file[:-4].replace("_", " "), own[file]) for file in own if file[-4:] == ".png"] or pictures
        files = own | files
    boards = [Leaderboard(trials, metric) for metric in METRICS if _is_informative(trials, metric)]
    answers = gallery.answers
    if boards:
        answers = answers or verdicts(boards[0])
        table = boards[0].means()
        files["leaderboard.md"], files["leaderboard.tex"] = table.markdown().encode(), table.latex().encode()
        files["leaderboard.csv"] = csv_text(pd.concat(board.frame() for board in boards)).encode()
    notices = _notices(ledger, plan, trials) + gallery.notices
    files["report.html"] = page(name, plan.description, plan.command, notices, answers, boards, pictures).encode()
    _replace_files(out / name, files)
    return Results(trials, out / name, answers, notices)


def _is_informative(trials: pd.DataFrame, metric: str) -> bool:
    if metric == "q_db":
        return len(trials) > 0
    needed = "q_missing_db" if metric == "q_recorded_db" else metric
    return needed in trials and bool(trials[needed].notna().any())


def _notices(ledger: Ledger, plan: Plan, trials: pd.DataFrame) -> list[str]:
    notices = []
    if len(trials) < len(plan.trials):
        notices.append(
            f"This grid is incomplete: {len(trials):,} of {len(plan.trials):,} trials have a result. "
            "Run its command again to finish it."
        )
    faulty = trials[trials.status.isin(["failed", "timeout"])]
    if len(faulty):
        first = faulty.iloc[0]
        notices.append(
            f"{len(faulty):,} of {len(trials):,} trials failed or timed out; the same command tries them again. "
            f"First: {first.contender} on {first.case}: {first.reason}"
        )
    if others := ledger.others(plan):
        notices.append(
            f"Other trials stored under this name: {others:,}. `deblend-bench report all=true` shows them too."
        )
    return notices


def _replace_files(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / ".lock"):
        earlier = []
        with suppress(OSError, ValueError):
            earlier = json.loads((folder / _MANIFEST).read_text())
        for name, content in {**files, _MANIFEST: json.dumps(list(files)).encode()}.items():
            write_whole(folder / name, content)
        for name in set(earlier) - files.keys():
            (folder / Path(name).name).unlink(missing_ok=True)
