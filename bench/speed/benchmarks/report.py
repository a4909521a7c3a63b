"""Drawing a report as large as the head-to-head study's, with every core."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from bench.speed.commands import against_mlflow, command
from bench.speed.timing import Comparison, TimedGather

# Thirteen quick contenders fill as many panels and curves as the study's methods, which take minutes to run.
_STUDY = ("run", "-m", "study=head_to_head", "method=fk", "method.iterations=range(1,14)", "seeds=2", "name=large")


def compare(_: TimedGather) -> Iterator[Comparison]:
    with TemporaryDirectory() as folder:
        command(folder, *_STUDY)

        def afresh() -> None:
            shutil.rmtree(Path(folder, "results", "large"))
            command(folder, "report")

        tasks = {"report of 13 contenders × 6 cases": afresh, "the same, unchanged": lambda: command(folder, "report")}
        yield from against_mlflow(folder, tasks)
