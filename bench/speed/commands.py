"""Timing whole commands, each in a new process, against the import that no user of MLflow's client escapes."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from bench.speed.timing import Comparison, fastest
from scenarios.errors import require

_COMMAND = "import sys; from bench.cli import main; sys.exit(main())"


def command(folder: str, *words: str) -> None:
    """Run deblend-bench in a scratch `folder`, on a store of its own there."""
    _python(folder, _COMMAND, *words)


def against_mlflow(folder: str, tasks: Mapping[str, Callable[[], None]]) -> Iterator[Comparison]:
    unit, *seconds = fastest([partial(_python, folder, "import mlflow"), *tasks.values()])[0]
    for what, own in zip(tasks, seconds, strict=True):
        yield Comparison(f"{what} / import mlflow", "s", own, unit)


def _python(folder: str, code: str, *words: str) -> None:
    environment = {key: value for key, value in os.environ.items() if key != "MLFLOW_TRACKING_URI"}
    done = subprocess.run(
        [sys.executable, "-P", "-c", code, *words], cwd=folder, env=environment, capture_output=True, check=False
    )
    cause = done.stderr.decode(errors="replace").strip()[-300:]
    require(not done.returncode, f"cannot time `{' '.join(words) or code}`, which failed: {cause}")
