"""Deblending a user's own blended data, from a file or an array, where there is no truth to score against."""

import logging
import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeAlias

import joblib
import numpy as np

from bench.config.components import Component
from bench.field import findings
from bench.field.blocks import Block, Solve, blocks_in_memory, deblend_block, deblend_blocks, split_into_blocks
from bench.field.cluster import block_cluster
from bench.field.diagnosis import Diagnosis, diagnose
from bench.field.saved_blocks import SavedBlocks
from bench.identity.watching import Watch
from methods import Method
from methods.repair import AS_NEEDED, Repair
from methods.repair.treatment import STEPS
from methods.shared.repair_fields import split_repairs
from methods.shared.threads import use_threads
from scenarios import Recording
from scenarios.errors import InputError
from scenarios.field import Records
from scenarios.formats.contract import Write
from scenarios.survey import Array

# Called with the receivers done, and their total.
Progress: TypeAlias = Callable[[int, int], None]

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Separation:
    """How to deblend. The result does not depend on `jobs` or `scheduler`.

    Attributes:
        contenders: by name. The one with the best hold-out score is used.
        jobs: threads; 0 for all cores.
        scheduler: the address of a Dask cluster for the blocks.
        components: what each contender was made from; empty for methods that came ready made.
        watch: records the files that the contenders read.
        recheck: before resuming with a user's method, make one finished block again.
    """

    contenders: Mapping[str, Method]
    repair: Repair = AS_NEEDED
    jobs: int = 1
    scheduler: str | None = None
    components: Mapping[str, Component] = field(default_factory=dict)
    watch: Watch = field(default_factory=lambda: Watch([]))
    recheck: bool = True

    @contextmanager
    def in_place(self, name: str) -> Iterator[None]:
        """For running one contender; see `Target.in_place`."""
        with self.components[name].blueprint.in_place() if self.components else nullcontext():
            if self.components:
                self.components[name].blueprint.rewind()
            yield

    @property
    def changes_folder(self) -> bool:
        """Whether a contender runs in a working folder of its own, so that relative paths would go astray."""
        targets = (target for one in self.components.values() for target in one.blueprint.targets)
        return any(target.running and target.running.working_folder for target in targets)


@dataclass(frozen=True, eq=False)
class FieldResult:
    """What can be judged without truth.

    Attributes:
        misfit: ‖b − B d‖ / ‖b‖ over all receivers, for the repaired record b.
        seconds: from the diagnosis to the last block.
        shape: (shots, receivers, samples) of the output.
        corrections: (shots,) seconds that were added to the table's times.
        pseudo, deblended: (shots, samples) of the live receiver nearest the middle of the spread.
        removed: by the key of each repair, how much it removed at each receiver.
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
    removed: dict[str, Array]
    times_table: Path | None = None

    @property
    def method(self) -> str:
        return self.diagnosis.ranking[0].name

    @property
    def holdout_db(self) -> float:
        return self.diagnosis.ranking[0].holdout_db


def separate(
    records: Records,
    write: Write,
    work: Separation,
    block: int | None,
    progress: Progress | None,
    saved: SavedBlocks | None = None,
) -> FieldResult:
    """Diagnose `records`, then repair and deblend them `block` receivers at a time, resuming from those `saved`."""
    began, total = time.perf_counter(), records.shape[1]
    work, jobs = _with_repairs_taken_over(work), work.jobs or joblib.cpu_count()
    blocks, totals = split_into_blocks(records, block), Totals(records, write)

    def tell(done: int) -> None:
        if progress:
            progress(done, total)

    with block_cluster(work.scheduler) as cluster, ExitStack() as stack:
        tell(0)
        with use_threads(jobs):
            diagnosis = diagnose(records, work.contenders, work.repair, work.watch, work.in_place)
        best, treatment = diagnosis.ranking[0].name, diagnosis.treatment
        stack.enter_context(work.in_place(best))
        solve: Solve = partial(deblend_block, work.contenders[best], treatment)
        at_once = min(jobs, blocks_in_memory(records, blocks))
        if cluster:
            targets = work.components[best].blueprint.targets if work.components else []
            solve, at_once = cluster.solver(work.contenders[best], targets, treatment), cluster.blocks_at_once
        # Only a method that was named is known well enough to tell that it is unchanged.
        if saved and work.components and len(blocks) > 1:
            saved.begin((best, treatment), work.watch.reads())
            if work.components[best].blueprint.starts_processes:
                saved.recheck(records, blocks, solve, work.recheck)
            solve = saved.resuming(solve, len(blocks))
        # Threads that memory leaves no block for work inside the method.
        with use_threads(max(jobs // at_once, 1)):
            deblend_blocks(records, blocks, solve, totals.keep, at_once, tell)
    if totals.pictured is None:
        raise InputError(findings.all_zero(records))
    for fault in findings.of_faults(records, diagnosis.table_fits):
        _log.warning("%s", fault)
        diagnosis.warnings.append(fault)
    if treatment.repair.despike:
        _log.info("%s", findings.of_spikes(totals.removed["despike"]))
    if diagnosis.sought_swell:
        _log.info("%s", findings.of_swell(totals.removed["deswell"]))
    corrections = records.as_input(treatment.timing.corrections) if treatment.timing else np.zeros(records.shape[0])
    misfit, seconds = totals.misfit, time.perf_counter() - began
    pseudo, deblended = totals.pictured
    return FieldResult(
        misfit, seconds, records.shape, records.dt, corrections, pseudo, deblended, diagnosis, totals.removed
    )


def _with_repairs_taken_over(work: Separation) -> Separation:
    """A repair that a method asks for is applied here instead: once for all blocks, and alike for all contenders."""
    contenders, repair = {}, work.repair
    for name, method in work.contenders.items():
        contenders[name], asked = split_repairs(method)
        repair = replace(repair, **{key: on for key, on in asked.items() if getattr(repair, key) == "auto"})
    return replace(work, contenders=contenders, repair=repair)


class Totals:
    """Writes each finished block, and keeps the little that the result needs.

    Blocks may come in any order, and give the same totals.

    Attributes:
        removed: by the key of each repair, how much it removed at each receiver.
        pictured: (shots, samples), pseudo-deblended and deblended, of the live receiver nearest the middle of the
            spread; None while all are silent.
    """

    def __init__(self, records: Records, write: Write) -> None:
        self._records, self._write = records, write
        self._energy, self._unexplained = np.zeros((2, records.shape[1]))
        self.removed = {key: np.zeros(records.shape[1]) for key in STEPS}
        self._nearest = math.inf
        self.pictured: list[Array] | None = None

    def keep(self, receivers: slice, recording: Recording, block: Block) -> None:
        as_input, total = self._records.as_input, self._records.shape[1]
        self._write(receivers, as_input(block.data, receivers))
        self._energy[receivers], self._unexplained[receivers.start] = block.energy, block.unexplained
        for amounts, own in zip(self.removed.values(), block.removed, strict=True):
            amounts[receivers] = own
        # Of two that are equally near, the first is taken.
        distance = np.where(block.energy > 0, np.abs(np.arange(total)[receivers] - total // 2 + 0.25), np.inf)
        if distance.min() < self._nearest:
            self._nearest, shown = distance.min(), (recording.pseudo_deblended(), block.data)
            self.pictured = [as_input(data, receivers)[:, distance.argmin()].copy() for data in shown]

    @property
    def misfit(self) -> float:
        return math.sqrt(self._unexplained.sum() / self._energy.sum())
