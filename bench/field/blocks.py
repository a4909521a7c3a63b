"""Deblending a file a block of receivers at a time, within a bound on memory."""

import copy
import math
import threading
from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bench.config.targets import describe_error
from methods import Method, NotApplicable
from methods.repair.running import NO_ESTIMATE, estimates
from methods.repair.treatment import Treatment
from methods.shared.threads import use_threads
from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.field import Records
from scenarios.survey import Array

# Samples in one block of receivers, and in all the blocks being worked on. A method holds 10 to 20 copies of each.
_BLOCK_SAMPLES, _BUSY_SAMPLES = 3_000_000, 6_000_000


class Block(NamedTuple):
    """Neighbouring receivers, deblended. Energies, and the spikes and swell removed, are by receiver."""

    receivers: slice
    recording: Recording
    data: Array
    energy: Array
    unexplained: float
    spikes: Array
    swell: Array


def deblended_blocks(
    records: Records, method: Method, treatment: Treatment, size: int | None, jobs: int
) -> Generator[Block, None, None]:
    """In order. Threads that memory leaves no block for work inside the method; only this one touches files."""
    total = records.shape[1]
    count = math.ceil(total / (size or max(_BLOCK_SAMPLES // records.receiver_samples, 1)))
    blocks = [slice(total * part // count, total * (part + 1) // count) for part in range(count)]
    at_once = max(min(jobs, count, _BUSY_SAMPLES // (math.ceil(total / count) * records.receiver_samples)), 1)
    stop = threading.Event()
    with use_threads(max(jobs // at_once, 1)):
        if at_once == 1:
            yield from (_deblend(method, treatment, block, *records.block(block), stop) for block in blocks)
            return
        pool, busy = ThreadPoolExecutor(at_once), deque[Future[Block]]()
        try:
            for block in blocks:
                task = partial(_deblend, method, treatment, block, *records.block(block), stop)
                busy.append(pool.submit(copy_context().run, task))
                if len(busy) > at_once:
                    yield busy.popleft().result()
            while busy:
                yield busy.popleft().result()
        finally:
            stop.set()
            pool.shutdown(wait=False, cancel_futures=True)


class _OnCopies(NamedTuple):
    """Shields the other blocks and the misfit from an outside method that keeps state or writes to its input."""

    method: Method

    def deblend(self, recording: Recording) -> Any:
        return copy.deepcopy(self.method).deblend(copy.deepcopy(recording))


def _deblend(
    method: Method, treatment: Treatment, receivers: slice, given: Recording, dead: Array, stop: threading.Event
) -> Block:
    if not given.blended.any():
        nothing = np.zeros(len(given.blended))
        return Block(receivers, given, np.zeros(given.shape, np.float32), nothing, 0.0, nothing, nothing)
    where = f"on receivers {receivers.start} to {receivers.stop - 1}"
    try:
        last = None
        for estimate in estimates(_OnCopies(method), treatment, given):
            last = estimate
            if stop.is_set():
                break
        if last is None:
            raise InputError(NO_ESTIMATE)
        data, residual = last.array(), last.residual()
    except NotApplicable as reason:
        raise InputError(f"the method cannot run {where}: {reason}; choose another") from None
    except Exception as error:
        raise InputError(f"the method failed {where}: {describe_error(error)}") from error
    require(np.isfinite([data.min(), data.max()]).all(), f"the method gave NaN or infinite values {where}")
    repaired, spikes, swell = last.treated
    energy = np.einsum("rt,rt->r", repaired.blended, repaired.blended, dtype=np.float64)
    unexplained = float(np.einsum("rt,rt->", residual, residual, dtype=np.float64))
    data = np.where(dead[..., None], 0, data) if dead.any() else data
    return Block(receivers, given, data, energy, unexplained, spikes, swell)
