"""Publishing a study: results.csv, report.html, figures and tables, in OUT/NAME and in its summary run."""

import time
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import joblib
import pandas as pd

from bench.config.appearance import Appearance
from bench.config.sources import ROOT, code_digest, digest
from bench.publishing.drawing import FORMATS, draw_all
from bench.publishing.gallery import Gallery
from bench.publishing.origins import method_lines, versions
from bench.publishing.report_folder import ReportFolder
from bench.publishing.results import Results, is_search
from bench.publishing.selection import gallery_of
from bench.tracking.dependencies import in_words
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from reports.marks import in_training
from reports.tables import Leaderboard, csv_text, metrics_of


def publish(ledger: Ledger, plan: Plan, out: Path, appearance: Appearance | None = None) -> Results:
    """What is already there, and was made from the same trials by the same code, is left as it is."""
    began, appearance = time.monotonic(), appearance or Appearance()
    name, trials, extra = ledger.experiment.name, ledger.frame(plan), ledger.frame(plan.checks)
    folder, notices = ReportFolder(out, name), _notices(ledger, plan, trials)
    edition = digest(name, vars(plan), vars(appearance), [*trials.run_id, *extra.run_id], notices, _publishing_code())
    files = folder.kept(*folder.record["files"]) if folder.record.get("edition") == edition else None
    if files is None:
        gallery = gallery_of(trials, plan, ledger.experiment, extra, appearance)
        files, record = _make(ledger, plan, trials, gallery, notices, folder)
        folder.replace(files, record | {"edition": edition})
    ledger.experiment.summarise(files, edition, plan.command, time.monotonic() - began)
    rows = trials.drop(columns="phrases", errors="ignore")
    limits = pd.DataFrame(folder.record["limits"]) if folder.record["limits"] else None
    return Results(rows, folder.path, folder.record["answers"], folder.record["notices"], limits, (ledger, plan))


def _make(
    ledger: Ledger, plan: Plan, trials: pd.DataFrame, gallery: Gallery, notices: list[str], folder: ReportFolder
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The files, and what to remember of them."""
    from reports.answers import verdicts
    from reports.page import Picture, page

    trials = trials.drop(columns="phrases", errors="ignore")
    files, inputs = _figures(gallery, folder)
    pictures = gallery.pictures(files)
    files |= {"results.csv": csv_text(_whole_numbers(trials, plan)).encode()}
    files |= {f"{stem}.csv": csv_text(table).encode() for stem, table in gallery.tables.items()}
    files |= {name: text.encode() for name, text in gallery.texts.items()}
    if len(trials) == 1:
        own = ledger.experiment.read_all(trials.run_id[0], (".png", ".csv"))
        # The page has these two already, drawn as the report's keys ask.
        repeated = ("receiver_gather.png", "quality_by_frequency.png") if pictures else ()
        more = (file for file in own if file.endswith(".png") and file not in repeated)
        pictures += [Picture(file[:-4].replace("_", " ").capitalize() + ".", own[file]) for file in more]
        files = own | files
    boards = [Leaderboard(trials, metric) for metric in metrics_of(trials) if _is_informative(trials, metric)]
    answers, notices = gallery.answers, notices + gallery.notices
    if boards:
        answers = answers or verdicts(boards[0])
    if boards and "leaderboard.csv" not in files:
        table = boards[0].means()
        files["leaderboard.md"] = table.markdown().encode()
        files["leaderboard.tex"] = table.latex(ledger.experiment.name).encode()
        files["leaderboard.csv"] = csv_text(pd.concat(board.frame() for board in boards)).encode()
    text = page(
        ledger.experiment.name,
        plan.description,
        plan.command,
        notices,
        answers,
        boards,
        pictures,
        gallery.summary,
        headline=gallery.headline,
        methods=method_lines(ledger, trials, gallery.shipped),
        versions=versions(ledger, trials),
    )
    limits = None if gallery.limits is None else gallery.limits.to_dict("list")
    record = {"figures": inputs, "answers": answers, "notices": notices, "limits": limits}
    return files | {"report.html": text.encode()}, record


def _figures(gallery: Gallery, folder: ReportFolder) -> tuple[dict[str, bytes], dict[str, str]]:
    """The figures' files, and by stem a digest of all that each depends on."""
    drawings = gallery.drawings()
    inputs = {stem: joblib.hash((draw, _publishing_code())) for stem, draw in drawings.items()}
    files, stale = dict[str, bytes](), {}
    for stem, draw in drawings.items():
        names = tuple(f"{stem}.{kind}" for kind in FORMATS)
        if folder.record.get("figures", {}).get(stem) == inputs[stem] and (kept := folder.kept(*names)):
            files |= kept
        else:
            stale[names] = draw
    for names, contents in zip(stale, draw_all(list(stale.values())), strict=True):
        files |= dict(zip(names, contents, strict=True))
    return files, inputs


@cache
def _publishing_code() -> str:
    files = [
        file for folder in ("reports", "bench/publishing", "bench/tracking") for file in (ROOT / folder).rglob("*.py")
    ]
    return digest(
        code_digest([*files, ROOT / "reports" / "page.html", *(ROOT / "bench" / "benchmark").glob("*.*")]),
        metadata.version("matplotlib"),
    )


def _whole_numbers(trials: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """One empty cell turns a column of counts into floats, which would be written as 50.0."""
    fractional = {key for entry in plan.trials for key, value in entry.items() if isinstance(value, float)}
    counts = [key for key in trials if key in ("iterations", "slips", "spikes", *plan.swept) or key.startswith("note_")]
    floats = trials[[key for key in counts if key not in fractional]].select_dtypes(float).fillna(0)
    return trials.astype(
        {key: "Int64" for key in floats if ((floats[key] % 1 == 0) & (floats[key].abs() < 2**53)).all()}
    )


def _is_informative(trials: pd.DataFrame, metric: str) -> bool:
    if is_search(trials):
        return False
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
    if stale := ledger.staleness(trials):
        notices.append(stale)
    if len(seen := trials[in_training(trials)]):
        notices.append(
            f"{in_words(seen.contender)} had been trained on the data of {in_words(seen.case)}. Those scores are "
            "marked +seen, and say nothing of other data."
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
