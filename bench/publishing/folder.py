"""Publishing a study: results.csv, report.html, figures and tables, in OUT/NAME and in its summary run."""

import re
import time
from dataclasses import asdict, replace
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import joblib
import pandas as pd

from bench.config.catalogue import method_summary
from bench.config.figures import Appearance
from bench.identity.code import ROOT, last_change
from bench.identity.digests import digest
from bench.publishing import drawing
from bench.publishing.drawing import FORMATS
from bench.publishing.gallery import Gallery, gallery_of
from bench.publishing.report_folder import ReportFolder
from bench.publishing.results import Results
from bench.tracking.dependencies import in_words
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from bench.tracking.trial_runs import amendments
from reports.columns import further_metrics, has_mark, tabled_scores
from reports.papers import bibtex
from reports.tables.leaderboard import Leaderboard
from reports.tables.table import Table, csv_text
from reports.wording import settings_note

# A dataclass with no docstring is given its own signature as one.
_SIGNATURE = re.compile(r"\w+\(.*")

# Of failed trials, after a command. results.csv has them all.
OTHER_TRIALS = "Other trials stored under this name"
_MOST_REASONS = 10


def publish(ledger: Ledger, plan: Plan, out: Path, appearance: Appearance | None = None) -> Results:
    """What is already there, and was made from the same trials by the same code, is left as it is."""
    began, appearance = time.monotonic(), appearance or Appearance()
    name, trials = ledger.experiment.name, ledger.frame(plan.trials)
    folder, notices, methods = ReportFolder(out, name), _notices(ledger, plan, trials), _method_lines(ledger, trials)
    runs = [(run_id, amendments(ledger.runs[run_id])) for run_id in (*trials.run_id, *ledger.frame(plan.extra).run_id)]
    edition = digest(name, plan.to_json(), vars(appearance), runs, notices, methods, _installation())
    files = folder.kept(*folder.record["files"]) if folder.record.get("edition") == edition else None
    if files is None:
        gallery = gallery_of(ledger, plan, trials, appearance)
        gallery.notices[:0] = notices
        files, record = _make(ledger, plan, trials.drop(columns="labels"), gallery, methods, folder)
        folder.replace(files, record | {"edition": edition})
    ledger.experiment.summarise(files, edition, plan.command, time.monotonic() - began)
    record = folder.record
    limits, main = record["limits"] and pd.DataFrame(record["limits"]), record["table"] and Table.read(record["table"])
    rows = trials.drop(columns="labels")
    return Results(
        rows, folder.path, record["answers"], record["notices"], limits, (ledger, plan), plan.kind, plan.metric, main
    )


def _make(
    ledger: Ledger, plan: Plan, trials: pd.DataFrame, gallery: Gallery, methods: dict[str, str], folder: ReportFolder
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The files, and what to remember of them."""
    from reports.page import Picture, page
    from reports.tables.answers import verdicts

    files, inputs = _figures(gallery, folder)
    pictures = gallery.pictures(files)
    if pictures:
        pictures[0] = replace(pictures[0], caption=pictures[0].caption + settings_note(trials))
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
    boards = [Leaderboard(trials, metric) for metric in tabled_scores(trials) if len(trials) and plan.kind != "search"]
    answers, notices = gallery.answers, gallery.notices
    if boards:
        answers = answers or verdicts(boards[0])
    if boards and "leaderboard.csv" not in files:
        texts = boards[0].means().files("leaderboard", ledger.experiment.name)
        files |= {name: text.encode() for name, text in texts.items()}
        files["leaderboard.csv"] = csv_text(pd.concat(board.frame() for board in boards)).encode()
    methods = methods | {name: line for name in gallery.others if (line := method_summary(name))}
    files["references.bib"] = (references := bibtex(methods, metadata.version("deblend-bench"))).encode()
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
        methods=methods,
        bibtex=references,
        versions=ledger.versions(trials.run_id),
    )
    limits = None if gallery.limits is None else gallery.limits.to_dict("list")
    record = {"figures": inputs, "answers": answers, "notices": notices, "limits": limits}
    record["table"] = asdict(gallery.summary[0]) if gallery.summary else None
    return files | {"report.html": text.encode()}, record


def _figures(gallery: Gallery, folder: ReportFolder) -> tuple[dict[str, bytes], dict[str, str]]:
    """The figures' files, and by stem a digest of all that each depends on."""
    drawings = gallery.drawings()
    inputs = {stem: joblib.hash((draw, _installation())) for stem, draw in drawings.items()}
    files, stale = dict[str, bytes](), {}
    for stem, draw in drawings.items():
        names = tuple(f"{stem}.{kind}" for kind in FORMATS)
        if folder.record.get("figures", {}).get(stem) == inputs[stem] and (kept := folder.kept(*names)):
            files |= kept
        else:
            stale[names] = draw
    for names, contents in zip(stale, drawing.draw_all(list(stale.values())), strict=True):
        files |= dict(zip(names, contents, strict=True))
    return files, inputs


@cache
def _installation() -> tuple[int, str]:
    """What was published is kept only while this is the same."""
    return last_change(ROOT / "reports", ROOT / "bench"), metadata.version("matplotlib")


def _whole_numbers(trials: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """One empty cell turns a column of counts into floats, which would be written as 50.0."""
    fractional = {key for _, labels in plan.trials for key, value in labels.values.items() if isinstance(value, float)}
    counts = [key for key in trials if key in ("iterations", "slips", "spikes", *plan.swept) or key.startswith("note_")]
    floats = trials[[key for key in counts if key not in fractional]].select_dtypes(float).fillna(0)
    return trials.astype(
        {key: "Int64" for key in floats if ((floats[key] % 1 == 0) & (floats[key].abs() < 2**53)).all()}
    )


def _notices(ledger: Ledger, plan: Plan, trials: pd.DataFrame) -> list[str]:
    notices = []
    if len(trials) < len(plan.trials):
        notices.append(
            f"This grid is incomplete: {len(trials):,} of {len(plan.trials):,} trials have a result. "
            "Run its command again to finish it."
        )
    if stale := ledger.staleness(trials):
        notices.append(stale)
    if len(seen := trials[has_mark(trials, "in_training")]):
        notices.append(
            f"{in_words(seen.contender)} had been trained on the data of {in_words(seen.case)}. Those scores are "
            "marked +seen, and say nothing of other data."
        )
    if len(remembering := trials[has_mark(trials, "remembers")]):
        notices.append(
            f"{in_words(remembering.method)} remembers other recordings: its score depends on the trials before it. "
            "It is marked +memory, and is not ranked. Keep nothing from one call to the next."
        )
    for name in dict.fromkeys(labels.contender for labels in trials.labels if "version" in labels.contender_words):
        notices.append(
            f"{name} ran with other code or files than the trials of that method before it, and is kept apart."
        )
    faulty = trials[trials.status.isin(["failed", "timeout"])]
    if len(faulty):
        first = faulty.iloc[0]
        notices.append(
            f"{len(faulty):,} of {len(trials):,} trials failed or timed out; the same command tries them again. "
            f"First: {first.contender} on {first.case}: {first.reason}"
        )
        notices += [f"Also: {reason}" for reason in faulty.reason.unique()[1:_MOST_REASONS]]
    for name in further_metrics(trials):
        if len(reasons := trials.get(f"note_{name}", pd.Series()).dropna()):
            notices.append(f"{len(reasons):,} of {len(trials):,} trials have no {name}: {reasons.iloc[0]}")
    if others := ledger.others(plan):
        notices.append(f"{OTHER_TRIALS}: {others:,}. `deblend-bench report all=true` shows them too.")
    return notices


def _method_lines(ledger: Ledger, trials: pd.DataFrame) -> dict[str, str]:
    """By method, the first line of its docstring as it is now, or else as it was stored; empty if it has none."""
    lines: dict[str, str] = {}
    for row in trials.drop_duplicates("method").itertuples():
        known, stored = ledger.known.get(str(row.trial)), ledger.runs[str(row.run_id)].tags.get("method_summary")
        # An earlier release stored no such line.
        line = known.method.description if known else method_summary(str(row.method)) if stored is None else stored
        lines[str(row.method)] = "" if _SIGNATURE.fullmatch(line) else line
    return lines
