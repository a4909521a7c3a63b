"""What the stored trials of `score` show: one method's place among the shipped entries and other people's."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from bench.benchmark.entries import COLUMNS, entry_of
from bench.benchmark.pins import RECORDING
from bench.benchmark.tracks import BENCHMARK_1, TRACKS
from bench.tracking.provenance import library_versions
from reports.statistics.board import Board


@dataclass(frozen=True)
class Scoring:
    """What a report needs to know of the command, and so the options of its `benchmark` figure.

    Attributes:
        method: the contender that is scored.
        beside: the rows of other people's entries.
        description, parameters, libraries: the method's, for its entry.
    """

    method: str
    quick: bool
    tuned_on_test: bool
    beside: list[list[Any]]
    track: str = BENCHMARK_1.name
    description: str = ""
    parameters: str = ""
    libraries: Mapping[str, str] = field(default_factory=dict)


def board_of(scoring: Scoring, trials: pd.DataFrame, yardstick: pd.DataFrame) -> Board:
    """A built-in method that was run here is on it with those scores, and not with the shipped ones."""
    track, versions = TRACKS[scoring.track], json.loads(library_versions())
    trials = trials.assign(
        in_training=trials.in_training | (trials.contender == scoring.method) & scoring.tuned_on_test
    )
    entries = []
    for name, own in trials.groupby("contender", sort=False):
        time = track.relative_time(own, yardstick)
        if name == scoring.method:
            own = own.assign(description=scoring.description, parameters=scoring.parameters)
        entries.append(
            entry_of(track, own, str(name), time, versions, scoring.libraries if name == scoring.method else {})
        )
    shipped = track.shipped()
    entries.append(shipped[~shipped.method.isin(trials.contender)])
    if scoring.beside:
        beside = pd.DataFrame(scoring.beside, columns=COLUMNS[: len(scoring.beside[0])])  # Once there were fewer.
        entries.append(beside.astype(dict.fromkeys(("q_db", "q_balanced_db", "time"), float)))
    return track.board(pd.concat(entries, ignore_index=True), scoring.quick, scoring.method)


def caveats(scoring: Scoring, trials: pd.DataFrame) -> Iterator[str]:
    """How the rivals that were run again bear out their shipped scores, and whether this is only a first look."""
    track, measured = TRACKS[scoring.track], trials.assign(method=trials.contender)
    both = measured.merge(track.shipped(), on=["method", *RECORDING], suffixes=("", "_shipped")).dropna(subset="q_db")
    if len(both):
        gaps = (both.q_db - both.q_db_shipped).abs()
        yield (
            f"The rivals' scores are those made here. Of {len(both):,} trials, the furthest from its shipped score is "
            f"{gaps.max():.3f} dB off, for {both.method[gaps.idxmax()]}."
        )
    if scoring.quick:
        yield (
            f"This is a quick first look, on {len(track.recordings(quick=True))} of the {len(track.recordings())} "
            "recordings. Leave out quick=true for a score to cite."
        )
