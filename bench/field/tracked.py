"""Deblending a file as the command does: the work, and then its run in MLflow."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bench.config.targets import describe_error
from bench.field.files import deblend_file
from bench.field.request import DeblendRequest
from bench.field.separation import FieldResult
from bench.terminal import progress_bar
from methods.shared.repair_fields import REPAIR_FIELDS
from scenarios.errors import InputError


def deblend_and_log(
    sources: Sequence[str],
    times: str,
    output: str,
    dt: float | None,
    record_length: float | None,
    request: DeblendRequest,
) -> tuple[FieldResult, str]:
    """The result, and the id of the run that records it."""
    began, work = time.perf_counter(), request.work()
    reading: dict[str, Any] = {"record_length": record_length, "data_options": request.data, "also": sources[1:]}
    try:
        with progress_bar("receivers") as progress:
            result = deblend_file(sources[0], times, output, work, dt=dt, progress=progress, **reading)
    except (InputError, OSError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"deblending failed, and nothing was written: {describe_error(error)}") from error
    params = {"input": " ".join(sources), "times": times, "output": output, "dt": result.dt}
    params |= {"record_length": record_length} | {f"data.{key}": value for key, value in request.data.items()}
    return result, _log(result, request, Path(sources[0]).expanduser(), params, time.perf_counter() - began)


def _log(result: FieldResult, request: DeblendRequest, source: Path, params: dict[str, Any], seconds: float) -> str:
    # Imported after the work, which is held to a memory limit.
    import pandas as pd

    from bench.tracking.provenance import library_versions
    from bench.tracking.runs import Dataset
    from bench.tracking.store import Store
    from reports import seismic
    from reports.style import render
    from reports.tables import csv_text

    method, diagnosis = request.contenders[result.method], result.diagnosis
    title = f"{result.method} on {source.name}"
    gather = seismic.Gather({"pseudo-deblended": result.pseudo, "deblended": result.deblended}, result.dt, "Shot")
    files = {"removed.png": render(seismic.with_difference(gather, title, "pseudo-deblended", "removed"), "png")[0]}
    if result.times_table:
        files["times.csv"] = result.times_table.read_bytes()
    if len(diagnosis.ranking) > 1:
        files["ranking.csv"] = csv_text(pd.DataFrame(diagnosis.ranking)).encode()
    repairs = {f"repair.{name}": on for name, on in vars(request.repair).items()}
    repairs |= {f"method.{name}": getattr(request.repair, name) for name in REPAIR_FIELDS}
    tags = {"code_versions": method.target.code, "library_versions": library_versions()}
    tags |= {"warnings": "\n".join(diagnosis.warnings)[:5000]} if diagnosis.warnings else {}
    scores = {"misfit": result.misfit, "holdout_db": result.holdout_db, "seconds": seconds}
    scores |= {"spikes_removed": result.spikes.sum(), "swell_share": result.swell.mean()}
    if timing := diagnosis.treatment.timing:
        scores |= {"slips_corrected": float(np.count_nonzero(timing.slips)), "jitter_s": timing.scatter}
    metrics = [(name, value, 0) for name, value in scores.items()]
    experiment = Store(request.options).experiment(request.options.name or "deblend")
    dataset = Dataset.of_file(source, result.shape, result.dt)
    return experiment.add(
        title, method.config | repairs | params, tags, metrics, files, seconds=seconds, dataset=dataset
    )
