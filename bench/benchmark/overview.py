"""What `track=all` publishes: every method on every track, from each track's own leaderboard."""

from collections.abc import Mapping
from importlib import metadata

import pandas as pd

from bench.benchmark.track import Track
from bench.publishing import drawing
from bench.publishing.folder import OTHER_TRIALS
from bench.publishing.report_folder import ReportFolder
from bench.publishing.results import Results
from reports.papers import bibtex
from reports.statistics.overview import Overview
from reports.tables import overview as shown
from reports.tables.table import csv_text


def overview_of(leaderboards: Mapping[Track, pd.DataFrame], subject: str = "") -> Overview:
    rows = pd.concat((own.assign(track=track.name) for track, own in leaderboards.items()), ignore_index=True)
    return Overview(rows, {track.name: track.home_of for track in leaderboards}, subject)


def overview_files(overview: Overview, title: str) -> dict[str, bytes]:
    """The table and the figure, by file name."""
    from reports.figures.ranking import track_map

    ((png, pdf),) = drawing.draw_all([lambda: track_map(overview)])
    texts = shown.table(overview, title).files("overview", "overview")
    texts["overview.csv"] = csv_text(overview.by_track("q_db").reset_index())
    return {"overview.png": png, "overview.pdf": pdf} | {name: text.encode() for name, text in texts.items()}


def publish_overview(results: Mapping[Track, Results], name: str, quick: bool, command: str) -> Results:
    """In a folder beside the tracks' own. It has no trials of its own, and so is not in the store."""
    from reports.page import Picture, page

    # The method is "NAME (yours)" only where a rival has its name.
    names = {track: own.trials.contender.iloc[0] for track, own in results.items()}
    subject = max(names.values(), key=len)
    boards = {track: _leaderboard(own).replace({"method": {names[track]: subject}}) for track, own in results.items()}
    overview = overview_of(boards, subject)
    title = "A quick first look at all tracks" if quick else "All tracks"
    table, sentence = shown.table(overview, title), shown.sentence(overview)
    answers = {f"Track {track.name}": next(iter(own.answers.values())) for track, own in results.items()}
    notices = [f"Track {track.name}: {notice}" for track, own in results.items() for notice in own.notices]
    notices = [notice for notice in notices if OTHER_TRIALS not in notice]
    trials = pd.concat((own.trials.assign(track=track.name) for track, own in results.items()), ignore_index=True)
    entries = [pd.read_csv(own.folder / "entry.csv", dtype=str, keep_default_na=False) for own in results.values()]

    files = overview_files(overview, title)
    picture = Picture("Mean quality, coloured by the loss to the best method of each track.", files["overview.png"])
    description = "Each track has its own page, in " + ", ".join(own.folder.name for own in results.values()) + "."
    references = bibtex(overview.methods, metadata.version("deblend-bench"))
    texts = {
        "leaderboard.csv": csv_text(overview.rows),
        "results.csv": csv_text(trials),
        "entry.csv": pd.concat(entries).to_csv(index=False, lineterminator="\n"),
        "references.bib": references,
        "report.html": page(
            name, description, command, notices, answers, [], [picture], [table], headline=sentence, bibtex=references
        ),
    }
    folder = ReportFolder(next(iter(results.values())).folder.parent, name)
    folder.replace(files | {file: text.encode() for file, text in texts.items()}, {})
    return Results(trials, folder.path, {title: sentence}, notices, kind="benchmark", _summary=table)


def _leaderboard(results: Results) -> pd.DataFrame:
    """Without the apostrophe that keeps a spreadsheet from running a name."""
    board = results.leaderboard
    return board.assign(method=board.method.str.replace(r"^'(?=\s*[=+\-@])", "", regex=True))
