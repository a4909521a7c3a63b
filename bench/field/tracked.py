"""Deblending a file as the command does: the work, and then its run in MLflow."""

import logging
import os
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bench.field.files import deblend_file
from bench.field.request import DeblendOptions, DeblendRequest
from bench.field.separation import FieldResult
from bench.loading.targets import describe_error
from bench.terminal import progress_bar
from methods.repair.treatment import STEPS
from methods.shared.repair_fields import REPAIR_FIELDS
from scenarios.errors import InputError, require
from scenarios.paths import describe_os_error, writing_to

_PROBE_BYTES = 4096

_log = logging.getLogger(__name__)


def deblend_and_log(
    sources: Sequence[str],
    times: str,
    output: str,
    dt: float | None,
    record_length: float | None,
    request: DeblendRequest,
) -> tuple[FieldResult, str | None]:
    """The result, and the id of the run that records it; None if the store failed once the output was written."""
    began, work = time.perf_counter(), request.work()
    _check_store(request.options)
    if work.changes_folder:
        sources, output = (
            [str(Path(one).expanduser().absolute()) for one in sources],
            str(Path(output).expanduser().absolute()),
        )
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
    try:
        return result, _store(result, request, Path(sources[0]).expanduser(), params, time.perf_counter() - began)
    except Exception as error:
        cause = describe_os_error(error) if isinstance(error, OSError) else describe_error(error)
        _log.warning("%s is complete, but its run is not in MLflow: %s", output, cause)
        return result, None


def _check_store(options: DeblendOptions) -> None:
    """Fail now, and not after hours of work. A new store is made only afterwards, as that takes MLflow's memory."""
    database = options.folder / "mlflow.db"
    if options.server or database.exists():
        from bench.tracking.store import Store

        Store(options).find(options.name or "deblend")
        require(options.server or os.access(database, os.W_OK), f"{database} is read-only; choose another out=")
    nearest = next(folder for folder in (options.folder, *options.folder.absolute().parents) if folder.exists())
    with writing_to(database), tempfile.TemporaryFile(dir=nearest, buffering=0) as probe:
        probe.write(bytes(_PROBE_BYTES))


def _store(result: FieldResult, request: DeblendRequest, source: Path, params: dict[str, Any], seconds: float) -> str:
    # Imported after the work, which is held to a memory limit.
    import pandas as pd

    from bench.tracking.provenance import library_versions
    from bench.tracking.runs import Dataset
    from bench.tracking.store import Store
    from reports.figures import seismic
    from reports.figures.style import render
    from reports.tables.table import csv_text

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
    tags = {"code_versions": method.target.version, "library_versions": library_versions()}
    tags |= {"warnings": "\n".join(diagnosis.warnings)[:5000]} if diagnosis.warnings else {}
    scores = {"misfit": result.misfit, "holdout_db": result.holdout_db, "seconds": seconds}
    scores |= {step.note: step.total(result.removed[key]) for key, step in STEPS.items() if step.note}
    if timing := diagnosis.treatment.timing:
        scores |= {"slips_corrected": float(np.count_nonzero(timing.slips)), "jitter_s": timing.scatter}
    metrics = [(name, value, 0) for name, value in scores.items()]
    experiment = Store(request.options).experiment(request.options.name or "deblend")
    dataset = Dataset.of_file(source, result.shape, result.dt)
    return experiment.add(
        title, method.config | repairs | params, tags, metrics, files, seconds=seconds, dataset=dataset
    )
