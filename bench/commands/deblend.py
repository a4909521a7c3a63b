"""`deblend-bench deblend`."""

from itertools import takewhile
from os.path import isfile

from bench.config import overrides
from bench.field.ranking import HoldoutScore
from bench.field.request import DeblendRequest
from bench.field.tracked import deblend_and_log
from bench.terminal import show_table


def main(source: str, times: str, output: str, dt: float | None, record_length: float | None, words: list[str]) -> None:
    # The shell may have expanded a glob of node files.
    also = list(takewhile(isfile, words))
    request = DeblendRequest.read(overrides.parse(words[len(also) :]))
    result, run_id = deblend_and_log([source, *also], times, output, dt, record_length, request)
    best, *others = ranking = result.diagnosis.ranking
    if others:
        _show(ranking)
    print(f"Wrote {output}: {' × '.join(map(str, result.shape))} samples, relative misfit {result.misfit:.2g}")
    score = f"n/a, as {best.reason}" if best.reason else f"{best.holdout_db:.2f}"
    print(f"holdout_db {score} (method={best.name})")
    if result.times_table:
        print(f"Wrote {result.times_table}: the corrected firing times")
    if run_id:
        print(f"MLflow run {run_id} has a picture of what was removed.")


def _show(ranking: list[HoldoutScore]) -> None:
    from reports.tables import Cell, Table

    scores = (["n/a", "n/a"] if one.reason else [f"{one.holdout_db:.2f}", f"{one.seconds:.1f}"] for one in ranking)
    rows = [[Cell(text) for text in (one.name, *own)] for one, own in zip(ranking, scores, strict=True)]
    note = "".join(f"{one.name}: {one.reason}.\n" for one in ranking if one.reason) + f"Using {ranking[0].name}."
    show_table(
        Table("Prediction of hidden samples, on a few receivers", ["method", "holdout_db", "seconds"], rows, note)
    )
