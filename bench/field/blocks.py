"""Deblending a file a block of receivers at a time, within a bound on memory."""

import math
import threading
import warnings
from collections.abc import Callable
from contextlib import closing
from contextvars import copy_context
from typing import TypeAlias

import joblib

from bench.field.one_block import Block, Stopped
from scenarios import Recording
from scenarios.field import Records
from scenarios.survey import Array

# Deblends the record of some receivers, given which of its traces are dead. It may give up once the event is set.
Solve: TypeAlias = Callable[[slice, Recording, Array, threading.Event], Block]
# Takes a finished block, with the record that it came from.
Keep: TypeAlias = Callable[[slice, Recording, Block], None]

# Samples in one block of receivers, and in all the blocks being worked on. A method holds 10 to 20 copies of each.
_BLOCK_SAMPLES, _BUSY_SAMPLES = 3_000_000, 6_000_000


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
