"""A request to deblend a file: its keys, the work, and its run in MLflow."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib

from bench.config.components import Component, choose_with_keys
from bench.config.fields import build, resolve
from bench.config.settings import Location
from bench.config.targets import describe_error
from bench.field.separation import BlendedFile, FieldResult, deblend_file
from bench.terminal import progress_bar
from methods import NotApplicable
from scenarios.errors import InputError, require_positive


@dataclass(frozen=True, kw_only=True)
class DeblendOptions(Location):
    jobs: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "jobs")


def separate(
    source: str, times: str, output: str, dt: float | None, record_length: float | None, given: Mapping[str, Any]
) -> tuple[FieldResult, str]:
    """The result, and the id of the run that records it."""
    keys = {"method": "wiener", **given}
    groups = {key: key.partition(".")[0] for key in keys}
    options = build(DeblendOptions, {key: keys[key] for key in keys if groups[key] != "method" and "data." not in key})
    method = choose_with_keys("method", {key: keys[key] for key in keys if groups[key] == "method"})
    asked = {key.partition(".")[2]: keys[key] for key in keys if key.startswith("data.")}
    reader = resolve(BlendedFile, {"path": source} | asked, "data.")
    try:
        with progress_bar("receivers") as progress:
            result = deblend_file(
                Path(source).expanduser(),
                Path(times).expanduser(),
                Path(output).expanduser(),
                method.build(),
                dt=reader["dt"] if dt is None else dt,
                record_length=record_length,
                jobs=options.jobs or joblib.cpu_count(),
                data_options={key: reader[key] for key in asked.keys() - {"dt", "path"}},
                progress=progress,
            )
    except NotApplicable as reason:
        raise InputError(f"method={method.name} {reason}; choose another, such as method=wiener") from None
    except (InputError, OSError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"method={method.name} failed, and nothing was written: {describe_error(error)}") from error
    files = {"input": source, "times": times, "output": output, "dt": result.dt, "record_length": record_length}
    return result, _log(result, method, files | {f"data.{key}": value for key, value in asked.items()}, options)


def _log(result: FieldResult, method: Component, params: dict[str, object], options: DeblendOptions) -> str:
    # Imported after the work, which is held to a memory limit.
    from bench.tracking.provenance import library_versions
    from bench.tracking.store import Store
    from reports import seismic
    from reports.style import render

    gather = seismic.Gather({"pseudo-deblended": result.pseudo, "deblended": result.deblended}, result.dt, "Shot")
    title = f"{method.name} on {Path(str(params['input'])).name}"
    (picture,) = render(seismic.with_difference(gather, title, "pseudo-deblended", "removed"), "png")
    tags = {"code_versions": method.target.code, "library_versions": library_versions()}
    metrics = [("misfit", result.misfit, 0), ("seconds", result.seconds, 0)]
    experiment = Store(options).experiment(options.name or "deblend")
    return experiment.add(title, method.config | params, tags, metrics, {"removed.png": picture})
