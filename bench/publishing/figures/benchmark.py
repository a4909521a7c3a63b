"""What `score` publishes: one method's place among the shipped entries, and where it wins and loses."""

import json

import pandas as pd

from bench.benchmark import protocol
from bench.benchmark.entries import COLUMNS, entry_of, shipped
from bench.config.appearance import GatherOptions
from bench.config.fields import build
from bench.config.study import FigureSpec
from bench.publishing.figures.gathers import add_gathers
from bench.publishing.gallery import Gallery
from bench.tracking.provenance import library_versions
from bench.trial.artifacts import SECTIONS
from reports.benchmark import Board, table
from reports.gap_map import gap_map
from reports.plain import typeset
from reports.rank_diagram import diagram
from reports.tables import csv_text
from scenarios.errors import require

# A few near traces hold most of a raw gather's energy, and the usual clip would show little else.
_CLIP = 90


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Its options are `method`, the contender that is scored; `quick`; `tuned_on_test`; and `beside`, other entries."""
    options = spec.options or {}
    require("method" in options, "the benchmark figure is that of deblend-bench score; a study can draw a ranking")
    method, quick = options["method"], options["quick"]
    trials = trials.assign(in_training=trials.in_training | ((trials.contender == method) & options["tuned_on_test"]))
    yardstick = gallery.extra if gallery.extra is not None else trials[:0]
    measured = [
        entry_of(own, str(name), protocol.relative_time(own, yardstick), json.loads(library_versions()))
        for name, own in trials.groupby("contender", sort=False)
    ]
    stored = shipped()
    _compare(gallery, stored, pd.concat(measured))
    not_run = stored[~stored.method.isin(trials.contender)]
    entries = pd.concat([*measured, not_run], ignore_index=True)
    if options["beside"]:
        beside = pd.DataFrame(options["beside"], columns=COLUMNS)
        beside = beside.astype(dict.fromkeys(("q_db", "q_balanced_db", "time"), float))
        entries = pd.concat([entries, beside], ignore_index=True)
    board = Board(entries, protocol.recordings(quick))
    title = f"Benchmark {protocol.VERSION}"
    if quick:
        title = f"A quick first look at benchmark {protocol.VERSION}"
        gallery.notices.append(
            f"This is a quick first look, on {len(board.recordings)} of the {len(protocol.recordings())} recordings. "
            "Leave out quick=true for a score to cite."
        )
    gallery.answers[title] = board.sentence(method)
    gallery.headline = f"{title}: {board.sentence(method)}"
    frame = board.frame().assign(benchmark=protocol.VERSION, quick=quick)
    shown = table(frame, title, method)
    gallery.summary.append(shown)
    gallery.shipped = list(frame.method[frame.method.isin(not_run.method)])
    gallery.texts |= {"leaderboard.md": shown.markdown(), "leaderboard.tex": shown.latex("benchmark")}
    gallery.texts |= {"leaderboard.csv": csv_text(frame), "entry.csv": csv_text(entries[entries.method == method])}
    if board.ranking:
        caption = "Mean ranks over the gathers, and the scores behind them."
        gallery.add("ranking", caption, diagram, board.ranking, {name: name for name in board.ranking.scores.index})
        _add_wins_and_losses(gallery, board, method, trials[(trials.contender == method) & (trials.status == "ok")])


def _compare(gallery: Gallery, stored: pd.DataFrame, measured: pd.DataFrame) -> None:
    """Say how the rivals that were run again here bear out their shipped scores."""
    both = measured.merge(stored, on=["method", *protocol.RECORDING], suffixes=("", "_shipped")).dropna(subset="q_db")
    if len(both):
        gaps = (both.q_db - both.q_db_shipped).abs()
        gallery.notices.append(
            f"The rivals' scores are those made here. Of {len(both):,} trials, the furthest from its shipped score is "
            f"{gaps.max():.3f} dB off, for {both.method[gaps.idxmax()]}."
        )


def _add_wins_and_losses(gallery: Gallery, board: Board, method: str, scored: pd.DataFrame) -> None:
    rival, gaps = board.gaps(method)
    by_gather = gaps.mean(axis=1).dropna()
    if by_gather.empty:
        return
    caption = f"Where {method} wins, in blue, and loses against {rival}, the best of the others."
    gallery.add("wins_and_losses", caption, gap_map, gaps, method, rival)
    gallery.add_table("wins_and_losses", gaps.reset_index())
    by_case = ", ".join(f"{_signed(gap)} for {name.lower()}" for name, gap in gaps.mean().dropna().items())
    gallery.answers[f"Against {rival}"] = (
        f"ahead on {(by_gather > 0).sum()} of {len(by_gather)} gathers, with a mean difference of {by_case}. It does "
        f"best on {by_gather.index[0]} ({_signed(by_gather.iloc[0])}), and worst on {by_gather.index[-1]} "
        f"({_signed(by_gather.iloc[-1])})."
    )
    for word, gather in (("Best", by_gather.index[0]), ("Worst", by_gather.index[-1])):
        for row in scored[scored.data == gather].itertuples():
            if arrays := gallery.arrays(str(row.run_id), SECTIONS):
                options = build(GatherOptions, {"clip": _CLIP, **gallery.appearance.gathers})
                add_gathers(gallery, f"{word} gather: {row.case}", [(row, arrays)], options)
                break


def _signed(gap: float) -> str:
    return f"{typeset(gap, '+z.1f')} dB"
