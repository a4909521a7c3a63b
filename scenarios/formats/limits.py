"""The largest sizes that a file may claim. They are checked before anything is allocated."""

from pathlib import Path

from scenarios.errors import require

MAX_TRACES = 50_000_000
MAX_SAMPLES = 500_000_000
# segyio reads SU's two-byte count as signed.
MAX_SU_SAMPLES = 32_767


def require_possible(path: Path, traces: int, samples: int) -> None:
    require(traces > 0 and samples > 0, f"{path} holds no data: its header gives {traces} traces of {samples} samples")
    require(
        traces <= MAX_TRACES and samples <= MAX_SAMPLES,
        f"{path} claims {traces:,} traces of {samples:,} samples, and the limits are {MAX_TRACES:,} traces and "
        f"{MAX_SAMPLES:,} samples; repair its header, or split the file",
    )
