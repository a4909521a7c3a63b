"""`deblend-bench deblend`."""

from bench.config import overrides
from bench.field.request import separate


def main(source: str, times: str, output: str, dt: float | None, record_length: float | None, words: list[str]) -> None:
    result, run_id = separate(source, times, output, dt, record_length, overrides.parse(words))
    print(f"Wrote {output}: {' × '.join(map(str, result.shape))} samples, relative misfit {result.misfit:.2g}")
    print(f"MLflow run {run_id} has a picture of what was removed.")
