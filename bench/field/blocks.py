"""Deblending a file a block of receivers at a time, within a bound on memory."""

import copy
import math
import threading
import warnings
from collections.abc import Callable
from contextlib import closing
from contextvars import copy_context
from typing import Any, NamedTuple, TypeAlias

import joblib
import numpy as np

from bench.loading.targets import describe_error
from methods import Method, NotApplicable
from methods.repair.running import NO_ESTIMATE, estimates
from methods.repair.treatment import STEPS, Treatment
from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.field import Records
from scenarios.survey import Array

# Samples in one block of receivers, and in all the blocks being worked on. A method holds 10 to 20 copies of each.
_BLOCK_SAMPLES, _BUSY_SAMPLES = 3_000_000, 6_000_000


class Block(NamedTuple):
    """Neighbouring receivers, deblended. `energy` is by receiver, and what was `removed` by step and receiver."""

    data: Array
    energy: Array
    unexplained: float
    removed: Array
    seconds: float = 0.0


# Deblends the record of some receivers, given which of its traces are dead. It may give up once the event is set.
Solve: TypeAlias = Callable[[slice, Recording, Array, threading.Event], Block]
# Takes a finished block, with the record that it came from.
Keep: TypeAlias = Callable[[slice, Recording, Block], None]


class Stopped(Exception):
    """The command has ended, so the block was left unfinished."""


class _OnCopies(NamedTuple):
    """Shields the other blocks and the misfit from an outside method that keeps state or writes to its input."""

    method: Method

    @property
    def takes_any_spacing(self) -> bool:
        return bool(getattr(self.method, "takes_any_spacing", False))

    def deblend(self, recording: Recording) -> Any:
        return copy.deepcopy(self.method).deblend(copy.deepcopy(recording))


def deblend_block(
    method: Method, treatment: Treatment, receivers: slice, given: Recording, dead: Array, stop: threading.Event
) -> Block:
    """Repair and separate `given`, the record of `receivers`. Once `stop` is set it gives up, with `Stopped`."""
    nothing = np.zeros(len(given.blended))
    if not given.blended.any():
        return Block(np.zeros(given.shape, np.float32), nothing, 0.0, np.stack([nothing] * len(STEPS)))
    where = f"on receivers {receivers.start} to {receivers.stop - 1}"
    try:
        last = None
        for estimate in estimates(_OnCopies(method), treatment, given):
            last = estimate
            if stop.is_set():
                raise Stopped
        if last is None:
            raise InputError(NO_ESTIMATE)
        data, residual = last.array(), last.residual()
    except Stopped:
        raise
    except NotApplicable as reason:
        raise InputError(f"the method cannot run {where}: {reason}; choose another") from None
    except Exception as error:
        raise InputError(f"the method failed {where}: {describe_error(error)}") from error
    require(np.isfinite([data.min(), data.max()]).all(), f"the method gave NaN or infinite values {where}")
    repaired, removed = last.treated
    energy = np.einsum("rt,rt->r", repaired.blended, repaired.blended, dtype=np.float64)
    unexplained = float(np.einsum("rt,rt->", residual, residual, dtype=np.float64))
    data = np.where(dead[..., None], 0, data) if dead.any() else data
    return Block(data, energy, unexplained, np.stack([removed.get(key, nothing) for key in STEPS]))


def split_into_blocks(records: Records, size: int | None) -> list[slice]:
    """Equal blocks of up to `size` receivers. They do not depend on the cores, so neither does the output."""
    total = records.shape[1]
    count = math.ceil(total / (size or max(_BLOCK_SAMPLES // records.receiver_samples, 1)))
    return [slice(total * part // count, total * (part + 1) // count) for part in range(count)]


def blocks_in_memory(records: Records, blocks: list[slice]) -> int:
    """How many of `blocks` this machine may work on at once."""
    widest = max(block.stop - block.start for block in blocks)
    return max(min(len(blocks), _BUSY_SAMPLES // (widest * records.receiver_samples)), 1)


def deblend_blocks(
    records: Records, blocks: list[slice], solve: Solve, keep: Keep, at_once: int, progress: Callable[[int], None]
) -> None:
    """Read, solve and keep every block, on `at_once` threads, and tell `progress` how many receivers are done.

    A thread keeps its block before it reads the next, so no block waits in memory. Threads take turns at the files.
    """
    turn, stop = threading.Lock(), threading.Event()

    def go_on() -> None:
        if stop.is_set():
            raise Stopped

    def deblend(receivers: slice) -> int:
        with turn:
            go_on()
            recording, dead = records.block(receivers)
        block = solve(receivers, recording, dead, stop)
        with turn:
            go_on()
            keep(receivers, recording, block)
        return receivers.stop - receivers.start

    # The context holds the number of threads that a method may use.
    context, done = copy_context(), 0
    tasks = (joblib.delayed(context.copy().run)(deblend, receivers) for receivers in blocks)
    parallel = joblib.Parallel(at_once, backend="threading", batch_size=1, return_as="generator_unordered")
    try:
        with warnings.catch_warnings(), closing(parallel(tasks)) as finished:
            warnings.filterwarnings("ignore", ".*tasks.*(cancelled|not used)", module="joblib")
            for count in finished:
                progress(done := done + count)
    finally:
        # Once this has had its turn, no thread touches a file again.
        stop.set()
        with turn:
            pass
