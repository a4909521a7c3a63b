"""What `score` publishes: one method's place among the shipped entries, and where it wins and loses."""

import pandas as pd

from bench.benchmark.findings import Scoring, board_of, caveats
from bench.benchmark.tracks import TRACKS
from bench.config.figures import FigureSpec
from bench.figures.gathers import add_gathers
from bench.keys import build
from bench.publishing.gallery import Gallery
from bench.trial.evaluation import SECTIONS
from reports.columns import further_metrics
from reports.figures.ranking import diagram, gap_map
from reports.statistics.board import Board
from reports.tables import benchmark
from reports.wording import settings_note
from scenarios.errors import require

# A few near traces hold most of a raw gather's energy, and the usual clip would show little else.
_CLIP = 90


def draw_benchmark(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    require(spec.options, "the benchmark figure is that of deblend-bench score; a study can draw a ranking")
    scoring = build(Scoring, spec.options or {})
    board, method = board_of(scoring, trials, gallery.extra), scoring.method
    track = TRACKS[scoring.track]
    title = f"A quick first look at {track.title.lower()}" if scoring.quick else track.title
    gallery.notices += caveats(scoring, trials)
    gallery.answers[title] = benchmark.sentence(board)
    gallery.headline = f"{title}: {gallery.answers[title]}"
    gallery.show("leaderboard", benchmark.table(board, title, settings_note(trials)), label="benchmark")
    metrics = [name for name in further_metrics(trials) if name in trials]
    frame = board.frame.join(trials.groupby("contender")[metrics].mean(), on="method")
    gallery.add_table("leaderboard", frame.assign(benchmark=track.number, quick=scoring.quick, track=track.name))
    if method in board.rivals:
        gallery.show("rivals", benchmark.rivals_table(board))
        gallery.add_table("rivals", board.against_rivals())
    if metrics:
        gallery.show("metrics", benchmark.metrics_table(trials, metrics))
    gallery.add_table("entry", board.entries[board.entries.method == method])
    gallery.others = [name for name in board.frame.method if name not in set(trials.contender)]
    if board.ranking:
        caption = f"Mean ranks over the {track.unit}s, and the scores behind them."
        gallery.add("ranking", caption, diagram, board.ranking, {name: name for name in board.ranking.scores.index})
        _add_wins_and_losses(gallery, board, method, trials[(trials.contender == method) & (trials.status == "ok")])


def _add_wins_and_losses(gallery: Gallery, board: Board, method: str, scored: pd.DataFrame) -> None:
    rival, gaps = board.gaps(method)
    gathers = gaps.mean(axis=1).dropna().index
    if gathers.empty:
        return
    caption = f"Where {method} wins, in blue, and loses against {rival}, the best of the others."
    gallery.add("wins_and_losses", caption, gap_map, gaps, method, rival)
    gallery.add_table("wins_and_losses", gaps.reset_index())
    gallery.answers[f"Against {rival}"] = benchmark.wins_and_losses(gaps)
    for word, gather in (("Best", gathers[0]), ("Worst", gathers[-1])):
        for row in scored[scored.data == gather].itertuples():
            if arrays := gallery.ledger.arrays(str(row.run_id), SECTIONS):
                add_gathers(gallery, f"{word} {board.unit}: {row.case}", [(row, arrays)], {"clip": _CLIP})
                break
