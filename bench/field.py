"""Deblending a user's own blended file, where there is no truth to score against."""

import copy
import math
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import joblib
import numpy as np

from bench.config.fields import resolve
from bench.config.targets import describe_error
from bench.running.trial import as_data, estimates
from methods import Method, NotApplicable
from methods.shared.threads import use_threads
from scenarios import Recording
from scenarios.data.file import File
from scenarios.errors import InputError, require, require_positive
from scenarios.files.firing import read_firing_table
from scenarios.files.paths import existing_file, output_file
from scenarios.files.records import ContinuousRecord, CutRecords
from scenarios.files.volume import format_of
from scenarios.files.writers import Records, writer
from scenarios.survey import Array

# Samples in one block of receivers, and in all the blocks being worked on. A method holds 10 to 20 copies of each.
_BLOCK_SAMPLES, _BUSY_SAMPLES = 3_000_000, 6_000_000


@dataclass(frozen=True, eq=False)
class FieldResult:
    """What can be judged without truth.

    Attributes:
        misfit: ‖b − B d‖ / ‖b‖ over all receivers.
        seconds: from opening the input to finishing the output.
        shape: (shots, receivers, samples) of the output.
        times: (shots,) seconds after the first shot; NaN for a shot that was not fired.
        pseudo, deblended: (shots, samples) of the live receiver nearest the middle of the spread.
    """

    misfit: float
    seconds: float
    shape: tuple[int, int, int]
    dt: float
    times: Array
    pseudo: Array
    deblended: Array


@dataclass(frozen=True)
class BlendedFile(File):
    """The `data.*` keys of the deblend command.

    Attributes:
        record_start: the time of a continuous record's first sample, written as the firing table writes times.
        block: receivers that a method sees at once; by default as many as hold three million samples.
    """

    record_start: float | str | None = None
    block: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "block")
        require(
            self.time_range is None, "every sample of a shot interferes with others, so deblend takes no time_range"
        )


class _Block(NamedTuple):
    """Neighbouring receivers, deblended. Energies are by receiver."""

    receivers: slice
    recording: Recording
    data: Array
    energy: Array
    unexplained: float


def deblend_file(
    source: Path,
    times: Path,
    output: Path,
    method: Method,
    *,
    dt: float | None = None,
    record_length: float | None = None,
    jobs: int = 1,
    data_options: Mapping[str, Any] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> FieldResult:
    """Deblend `source`, fired as the table `times` says, into `output`. The result does not depend on `jobs`.

    Args:
        source: records cut at the firing times or, with `record_length` in seconds, a continuous record.
        output: in the format that its extension names. It appears only when it is complete.
        jobs: threads; 0 for all cores.
        data_options: fields of BlendedFile.
        progress: called with the receivers done and their total.
    """
    began = time.perf_counter()
    source, times, kind = existing_file(source), existing_file(times), format_of(Path(output))
    output = output_file(output, source, times)
    options = {**(data_options or {}), "path": str(source), **({} if dt is None else {"dt": dt})}
    file = BlendedFile(**resolve(BlendedFile, options, "data."))
    energy = unexplained = 0.0
    nearest, pictured = math.inf, None
    with _records(file, times, record_length) as records, writer(output, kind, records) as write:
        total = records.shape[1]
        if progress:
            progress(0, total)
        with closing(_deblended_blocks(records, method, file.block, jobs or joblib.cpu_count())) as blocks:
            for block in blocks:
                write(block.receivers, block.data)
                energy, unexplained = energy + block.energy.sum(), unexplained + block.unexplained
                distance = np.where(block.energy > 0, np.abs(np.arange(total)[block.receivers] - total // 2), np.inf)
                if distance.min() < nearest:
                    nearest, receiver = distance.min(), distance.argmin()
                    pictured = block.recording.pseudo_deblended()[:, receiver].copy(), block.data[:, receiver].copy()
                if progress:
                    progress(block.receivers.stop, total)
                del block  # Before the next is made.
        if pictured is None:
            raise InputError(f"{source} is all zero where the shots are fired, so there is nothing to deblend")
    misfit, seconds = math.sqrt(unexplained / energy), time.perf_counter() - began
    return FieldResult(misfit, seconds, records.shape, records.volume.dt, records.times, *pictured)


@contextmanager
def _records(file: BlendedFile, times: Path, record_length: float | None) -> Iterator[Records]:
    table = read_firing_table(times)
    with file.open(continuous=record_length is not None) as volume:
        if record_length is None:
            require(file.record_start is None, "data.record_start is for a continuous record; give --record-length")
            yield CutRecords(volume, table)
        else:
            require(file.shot_range is None, "a continuous record's shots are those in the table; drop data.shot_range")
            yield ContinuousRecord(volume, table, record_length, file.record_start, file.spacing)


def _deblended_blocks(records: Records, method: Method, size: int | None, jobs: int) -> Generator[_Block, None, None]:
    """In order. Threads that memory leaves no block for work inside the method; only this one touches files."""
    total = records.shape[1]
    count = math.ceil(total / (size or max(_BLOCK_SAMPLES // records.receiver_samples, 1)))
    blocks = [slice(total * part // count, total * (part + 1) // count) for part in range(count)]
    at_once = max(min(jobs, count, _BUSY_SAMPLES // (math.ceil(total / count) * records.receiver_samples)), 1)
    stop = threading.Event()
    with use_threads(max(jobs // at_once, 1)):
        if at_once == 1:
            yield from (_deblend(method, block, *records.block(block), stop) for block in blocks)
            return
        pool, busy = ThreadPoolExecutor(at_once), deque[Future[_Block]]()
        try:
            for block in blocks:
                task = partial(_deblend, method, block, *records.block(block), stop)
                busy.append(pool.submit(copy_context().run, task))
                if len(busy) > at_once:
                    yield busy.popleft().result()
            while busy:
                yield busy.popleft().result()
        finally:
            stop.set()
            pool.shutdown(wait=False, cancel_futures=True)


def _deblend(method: Method, receivers: slice, recording: Recording, dead: Array, stop: threading.Event) -> _Block:
    energy = np.einsum("rt,rt->r", recording.blended, recording.blended, dtype=np.float64)
    if not energy.any():
        return _Block(receivers, recording, np.zeros(recording.shape, np.float32), energy, 0.0)
    where = f"on receivers {receivers.start} to {receivers.stop - 1}"
    try:
        last = None
        # Copies, since an outside method may keep state or write to its input.
        for estimate in estimates(copy.deepcopy(method), copy.deepcopy(recording)):
            last = estimate
            if stop.is_set():
                break
        if last is None:
            raise InputError("it gave no estimate; it must return or yield an array")
        data = as_data(last.array(), recording)
    except NotApplicable as reason:
        raise InputError(f"the method cannot run {where}: {reason}; choose another") from None
    except Exception as error:
        raise InputError(f"the method failed {where}: {describe_error(error)}") from error
    require(np.isfinite([data.min(), data.max()]).all(), f"the method gave NaN or infinite values {where}")
    residual = recording.residual(data)
    unexplained = float(np.einsum("rt,rt->", residual, residual, dtype=np.float64))
    return _Block(receivers, recording, np.where(dead[..., None], 0, data) if dead.any() else data, energy, unexplained)
