"""Looking at a few receivers before the whole file: does the table fit, what needs repair, which method is best?"""

import copy
import logging
import math
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from bench.field import findings
from bench.field.sample import neighbours_of, sampled, sampled_with_margins, spread_receivers
from bench.identity.watching import Watch
from bench.loading.targets import describe_error
from bench.trial.holdout import holdout_db
from methods import Method, NotApplicable
from methods.repair import Repair
from methods.repair.diagnosis.coherence import FEWEST_SHOTS, REACH, Coherence, arrives_early, scan_through_noise
from methods.repair.diagnosis.jumps import find_jumps
from methods.repair.diagnosis.rows import check_rows
from methods.repair.pilot import Pilot
from methods.repair.stations.layout import Layout, find_layout
from methods.repair.treatment import Treatment
from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.field import Records
from scenarios.survey import Array

# Gives, for a contender's name, the context that it runs in.
InPlace: TypeAlias = Callable[[str], AbstractContextManager[Any]]

# Hold-out scores. The first shows no separation at all; below the second, events must line up for the table to pass.
_NO_SEPARATION_DB, _DOUBTFUL_DB = 0.5, 3.0

_log = logging.getLogger(__name__)


class HoldoutScore(NamedTuple):
    """A contender's score. Where it is NaN, `reason` says why."""

    name: str
    holdout_db: float
    seconds: float = 0.0
    reason: str = ""


def rank(
    contenders: Mapping[str, Method], treatment: Treatment, recording: Recording, in_place: InPlace
) -> list[HoldoutScore]:
    """The best first. All are shown the same samples."""
    standings = []
    for name, method in contenders.items():
        with in_place(name):
            standings.append(_standing(name, method, treatment, recording))
    return sorted(standings, key=lambda one: math.inf if one.reason else -one.holdout_db)


def _standing(name: str, method: Method, treatment: Treatment, recording: Recording) -> HoldoutScore:
    began = time.perf_counter()
    try:
        # Copies, since an outside method may keep state or write to its input.
        score = holdout_db(copy.deepcopy(method), treatment, copy.deepcopy(recording))
    except NotApplicable as refusal:
        return HoldoutScore(name, math.nan, reason=f"it {refusal}")
    except Exception as error:
        return HoldoutScore(name, math.nan, reason=f"it failed: {describe_error(error)}")
    reason = "the hidden samples are silent, or its estimate is not finite" if math.isnan(score) else ""
    return HoldoutScore(name, score, time.perf_counter() - began, reason)


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """What to do to every block, and the contenders with the best first."""

    treatment: Treatment
    ranking: list[HoldoutScore]
    warnings: list[str]
    sought_swell: bool
    table_fits: bool


def diagnose(
    records: Records, contenders: Mapping[str, Method], repair: Repair, watch: Watch, in_place: InPlace = nullcontext
) -> Diagnosis:
    """Logs what it finds. `watch` records the files that the contenders read when they are tried."""
    receivers = spread_receivers(records)
    require(receivers, records.outside or findings.all_zero(records))
    checked = np.count_nonzero(~np.isnan(records.times)) >= FEWEST_SHOTS
    wide = sampled_with_margins(records, receivers, REACH)
    layout = find_layout(wide.geometry) if repair.stations else None
    coherence = scan_through_noise(wide, layout, bool(repair.deswell)) if checked else Coherence(True, [])
    if records.outside:
        raise InputError(records.outside + (f". {findings.shifted(coherence.shifts)}" if coherence.shifts else ""))
    # Under a wrong table every shot looks mistimed, and every low frequency like swell.
    fits = coherence.coherent and not coherence.shifts
    if not (checked and fits):
        repair = replace(repair, retime=repair.retime is True, deswell=repair.deswell is True)
    treatment = Treatment.plan(sampled(records, receivers), repair)
    notes, warnings = findings.of_timing(records, treatment.timing)
    if layout:
        notes.insert(0, f"Stations: {treatment.stations}. Set repair.stations=false to take the shots as they come.")
    if checked or len(contenders) > 1:
        shown = neighbours_of(records, receivers[0])
        with watch.recording():
            ranking = rank(contenders, treatment, shown, in_place)
    else:
        ranking = [HoldoutScore(name, math.nan, reason=f"there are under {FEWEST_SHOTS} shots") for name in contenders]
    best, table_fits = ranking[0], True
    require(len(ranking) == 1 or not best.reason, f"no method could be ranked ({best.name}: {best.reason}); name one")
    if checked:
        # A poor score may be the method's fault, and not the table's.
        score = best.holdout_db if best.holdout_db >= _DOUBTFUL_DB else holdout_db(Pilot(), treatment, shown)
        needed = _NO_SEPARATION_DB if coherence.coherent else _DOUBTFUL_DB
        if (score >= needed) != coherence.coherent:
            # One loud gap can carry a score or sink it, so other gaps decide where the events say otherwise.
            score = float(np.median([holdout_db(Pilot(), treatment, shown, draw) for draw in (1, 2, 3)]))
        if coherence.shifts or score < needed:
            table_fits = False
            warnings.append(findings.no_fit(records, np.fmin(score, best.holdout_db), coherence))
        elif records.continuous:
            repaired = treatment.apply(wide).recording
            table_fits, found = _of_continuous_record(records, receivers, repaired, wide.times, layout)
            warnings += found
        if best.holdout_db < _NO_SEPARATION_DB and score >= _DOUBTFUL_DB:
            warnings.append(f"{best.name} shows no separation of this record, though it can be had; try method=wiener")
    for note in notes:
        _log.info("%s", note)
    for warning in warnings:
        _log.warning("%s", warning)
    return Diagnosis(treatment, ranking, warnings, bool(repair.deswell), table_fits)


def _of_continuous_record(
    records: Records, receivers: list[int], repaired: Recording, logged: Array, layout: Layout | None
) -> tuple[bool, list[str]]:
    """Whether the table's rows fit, and a warning of a wrong start, a wrong row or a jump in time.

    Each can pass for the next, so only one is given.
    """
    # Correcting the times would smooth a jump over.
    as_logged = layout.lay_out(repaired.fired_at(logged)) if layout else repaired.fired_at(logged)
    if arrives_early(as_logged):
        return True, [findings.EARLY]
    if of_rows := findings.of_rows(records, check_rows(repaired, layout)):
        return False, of_rows
    jumps = [
        jump._replace(row=int(layout.rows[jump.row]) if layout else jump.row, receiver=receivers[jump.receiver])
        for jump in find_jumps(as_logged)
    ]
    return True, findings.of_jumps(records, jumps)
