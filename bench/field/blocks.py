"""Deblending a file a block of receivers at a time, within a bound on memory."""

import copy
import math
import threading
from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import NamedTuple

import numpy as np

from bench.config.targets import describe_error
from bench.trial.evaluation import as_data, estimates
from methods import Method, NotApplicable
from methods.remedies.treatment import Treatment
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


def _deblend(
    method: Method, treatment: Treatment, receivers: slice, given: Recording, dead: Array, stop: threading.Event
) -> Block:
    recording, spikes, swell = treatment.apply(given)
    energy = np.einsum("rt,rt->r", recording.blended, recording.blended, dtype=np.float64)
    if not energy.any():
        return Block(receivers, given, np.zeros(recording.shape, np.float32), energy, 0.0, spikes, swell)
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
    data = treatment.for_output(data, recording.dt)
    data = np.where(dead[..., None], 0, data) if dead.any() else data
    return Block(receivers, given, data, energy, unexplained, spikes, swell)
