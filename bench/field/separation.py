"""Deblending a user's own blended data, from a file or an array, where there is no truth to score against."""

import logging
import math
import time
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import joblib
import numpy as np

from bench.field import findings
from bench.field.blocks import deblended_blocks
from bench.field.diagnosis import Diagnosis, diagnose
from methods import Method
from methods.repair import AS_NEEDED, Repair
from methods.shared.repair_fields import split_repairs
from methods.shared.threads import use_threads
from scenarios.errors import InputError
from scenarios.field import Records
from scenarios.formats.contract import Write
from scenarios.survey import Array

# Called with the receivers done, and their total.
Progress: TypeAlias = Callable[[int, int], None]

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Separation:
    """How to deblend. The result does not depend on `jobs`.

    Attributes:
        contenders: by name. The one with the best hold-out score is used.
        jobs: threads; 0 for all cores.
    """

    contenders: Mapping[str, Method]
    repair: Repair = AS_NEEDED
    jobs: int = 1


@dataclass(frozen=True, eq=False)
class FieldResult:
    """What can be judged without truth.

    Attributes:
        misfit: ‖b − B d‖ / ‖b‖ over all receivers, for the repaired record b.
        seconds: from the diagnosis to the last block.
        shape: (shots, receivers, samples) of the output.
        corrections: (shots,) seconds that were added to the table's times.
        pseudo, deblended: (shots, samples) of the live receiver nearest the middle of the spread.
        spikes, swell: by receiver, the spikes and the share of the energy, as swell, that were removed.
        times_table: where the corrected times were written, if anywhere.
    """

    misfit: float
    seconds: float
    shape: tuple[int, int, int]
    dt: float
    corrections: Array
    pseudo: Array
    deblended: Array
    diagnosis: Diagnosis
    spikes: Array
    swell: Array
    times_table: Path | None = None

    @property
    def method(self) -> str:
        return self.diagnosis.ranking[0].name

    @property
    def holdout_db(self) -> float:
        return self.diagnosis.ranking[0].holdout_db


def separate(
    records: Records, write: Write, work: Separation, block: int | None, progress: Progress | None
) -> FieldResult:
    """Diagnose `records`, then repair and deblend them `block` receivers at a time."""
    began, total = time.perf_counter(), records.shape[1]
    work, jobs = _with_repairs_taken_over(work), work.jobs or joblib.cpu_count()
    if progress:
        progress(0, total)
    with use_threads(jobs):
        diagnosis = diagnose(records, work.contenders, work.repair)
    method, treatment = work.contenders[diagnosis.ranking[0].name], diagnosis.treatment
    energy, spikes, swell = np.zeros((3, total))
    unexplained, nearest, pictured = 0.0, math.inf, None
    with closing(deblended_blocks(records, method, treatment, block, jobs)) as blocks:
        for done in blocks:
            own = done.receivers
            write(own, records.as_input(done.data, own))
            energy[own], spikes[own], swell[own] = done.energy, done.spikes, done.swell
            unexplained += done.unexplained
            distance = np.where(done.energy > 0, np.abs(np.arange(total)[own] - total // 2), np.inf)
            if distance.min() < nearest:
                nearest, shown = distance.min(), (done.recording.pseudo_deblended(), done.data)
                pictured = [records.as_input(data, own)[:, distance.argmin()].copy() for data in shown]
                del shown
            if progress:
                progress(own.stop, total)
            del done  # Before the next is made.
    if pictured is None:
        raise InputError(findings.all_zero(records))
    for fault in findings.of_faults(records, diagnosis.warnings):
        _log.warning("%s", fault)
        diagnosis.warnings.append(fault)
    if treatment.despike:
        _log.info("%s", findings.of_spikes(spikes))
    if diagnosis.sought_swell:
        _log.info("%s", findings.of_swell(swell))
    corrections = records.as_input(treatment.timing.corrections) if treatment.timing else np.zeros(records.shape[0])
    misfit, seconds = math.sqrt(unexplained / energy.sum()), time.perf_counter() - began
    pseudo, deblended = pictured
    return FieldResult(
        misfit, seconds, records.shape, records.dt, corrections, pseudo, deblended, diagnosis, spikes, swell
    )


def _with_repairs_taken_over(work: Separation) -> Separation:
    """A repair that a method asks for is applied here instead: once for all blocks, and alike for all contenders."""
    contenders, repair = {}, work.repair
    for name, method in work.contenders.items():
        contenders[name], asked = split_repairs(method)
        repair = replace(repair, **{key: on for key, on in asked.items() if getattr(repair, key) == "auto"})
    return Separation(contenders, repair, work.jobs)
