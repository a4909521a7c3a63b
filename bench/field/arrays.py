"""From a blended array to a deblended one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bench.field.files import BlendedFile
from bench.field.separation import Separation, separate
from scenarios.errors import InputError, require
from scenarios.field import open_records
from scenarios.survey import Array


@dataclass(frozen=True, eq=False)
class Deblended:
    """The separated shots.

    Attributes:
        data: (shots, receivers, samples) in float32, or (shots, samples) if the input had no receiver axis.
        times: (shots,) the corrected firing times, on the clock of those that were given.
        holdout_db: how well `method` predicts samples of the record that it was not shown.
        ranking: each contender's `holdout_db`, the best first.
        warnings: what the diagnosis warned of.
    """

    data: Array = field(repr=False)
    times: Array = field(repr=False)
    holdout_db: float
    method: str
    ranking: dict[str, float]
    warnings: list[str]


def deblend_array(
    data: ArrayLike,
    times: ArrayLike,
    work: Separation,
    dt: float,
    record_length: float | None,
    options: Mapping[str, Any],
) -> Deblended:
    """As `deblend_file`. Shots are numbered by their place in `times`, where NaN marks one that was not fired."""
    try:
        array, logged = np.asarray(data), np.asarray(times)
    except ValueError:
        raise InputError("data and times must each be an array of numbers, with rows of one length") from None
    file = BlendedFile.of("the data", dt, options)
    with open_records(file, logged, record_length, file.record_start, array, strict=False, mend=file.mend) as records:
        listed = records.shot_ids < len(logged)
        require(listed.all(), f"the data have {records.shape[0]} shots, and times has {len(logged)}; give each one")
        # A continuous record has only the listed shots, and the result has a row for every time.
        rows = records.shot_ids if records.continuous else np.arange(records.shape[0])
        separated = np.zeros((len(logged) if records.continuous else len(rows), *records.shape[1:]), np.float32)

        def write(receivers: slice, block: Array) -> None:
            separated[rows, receivers] = block

        result = separate(records, write, work, file.block, None)
    corrected = logged.astype(np.float64)
    corrected[records.shot_ids] += result.corrections
    has_receivers = array.ndim > (1 if records.continuous else 2)
    ranking = {standing.name: standing.holdout_db for standing in result.diagnosis.ranking}
    found = separated if has_receivers else separated[:, 0]
    return Deblended(found, corrected, result.holdout_db, result.method, ranking, result.diagnosis.warnings)
