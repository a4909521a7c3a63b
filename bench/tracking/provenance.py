"""Who ran what, with which libraries."""

import getpass
import json
import platform
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from bench.identity.code import ROOT

_LIBRARIES = (
    "deblend-bench",
    "numpy",
    "scipy",
    "numba",
    "mlflow",
    "hydra-core",
    "spgl1",
    "curvelets",
    "segyio",
    "devito",
    "pylops",
    "pyproximal",
    "optuna",
)


@cache
def origin_tags() -> dict[str, str]:
    """The tags that MLflow shows as a run's user and source."""
    program = sys.argv[0] if sys.argv and Path(sys.argv[0]).is_file() else "deblend-bench"
    tags = {"mlflow.user": "unknown", "mlflow.source.name": program, "mlflow.source.type": "LOCAL"}
    with suppress(OSError, KeyError):
        tags["mlflow.user"] = getpass.getuser()
    if (ROOT / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            commit = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, capture_output=True, text=True, check=True)
            tags["mlflow.source.git.commit"] = commit.stdout.strip()
    return tags


@cache
def library_versions() -> str:
    versions = {"python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return json.dumps(versions)
