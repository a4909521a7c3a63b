"""Deblending a user's own blended file, where there is no truth to score against."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib
import numpy as np

from bench.config.fields import resolve
from bench.field.blocks import deblended_blocks
from methods import Method
from scenarios.data.file import File
from scenarios.errors import InputError, require, require_positive
from scenarios.field import open_records, writer
from scenarios.survey import Array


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
    options = {**(data_options or {}), "path": str(source), **({} if dt is None else {"dt": dt})}
    file = BlendedFile(**resolve(BlendedFile, options, "data."))
    energy = unexplained = 0.0
    nearest, pictured = math.inf, None
    with open_records(file, times, record_length, file.record_start) as records, writer(output, records) as write:
        total = records.shape[1]
        if progress:
            progress(0, total)
        with closing(deblended_blocks(records, method, file.block, jobs or joblib.cpu_count())) as blocks:
            for block in blocks:
                write(block.receivers, records.as_input(block.data, block.receivers))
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
    return FieldResult(misfit, seconds, records.shape, records.dt, records.times, *pictured)
