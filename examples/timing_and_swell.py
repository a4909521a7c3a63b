"""What `deblend` loses to timing error and to swell on each test gather, at ratio 2. Prints a Markdown table.

python examples/timing_and_swell.py [REALISATIONS]
"""

import contextlib
import io
import sys

import numpy as np
import pandas as pd

import bench
from bench.trial.metrics import Scorer
from methods.repair import Repair
from methods.repair.running import last_estimate
from methods.wiener import Wiener
from reports.plain import typeset
from scenarios import Survey, record
from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS
from scenarios.schedules.continuous import Continuous

# The faults of each record, and the score by which its loss is counted.
RECORDS = {
    "perfect": ({}, "q_db"),
    "2 ms": ({"timing_error": 0.002}, "q_aligned_db"),
    "swell": ({"swell_db": 5}, "q_db"),
}


def losses(survey: Survey, seed: int) -> dict[str, float]:
    """In dB, against `wiener` alone on the perfect record."""
    row: dict[str, float] = {"warnings": 0}
    for label, (faults, score) in RECORDS.items():
        truth, recording = record(survey, Continuous(ratio=2, **faults).schedule(survey, seed))
        scores = Scorer(truth, recording.blending.fired).scores
        plain = scores(last_estimate(Wiener(), Repair(), recording).array())[score]
        with contextlib.redirect_stderr(io.StringIO()):
            found = bench.deblend(recording.blended, recording.times, survey.dt, survey.record_length, jobs=1)
        perfect = row.setdefault("q_db", plain)
        row[label] = perfect - scores(found.data)[score]
        if faults:
            row[f"{label}, no repair"] = perfect - plain
        row["warnings"] += bool(found.warnings)
    return row


def main(seeds: range) -> None:
    surveys = {name: RealGather(name).load() for name, entry in GATHERS.items() if entry.split == "test"}
    means = {name: pd.DataFrame([losses(one, seed) for seed in seeds]).mean() for name, one in surveys.items()}
    table = pd.DataFrame(means).T
    warnings = table.pop("warnings").sum() * len(seeds)
    table.loc["mean"], table.loc["median"] = table.mean(), table.median()
    print("| gather |", " | ".join(table.columns), "|\n| --- |" + " ---: |" * len(table.columns))
    for name, row in table.iterrows():
        print(f"| {name} |", " | ".join(typeset(value, "z.1f") for value in np.array(row)), "|")
    print(f"\n{warnings:.0f} of {len(surveys) * len(seeds) * len(RECORDS)} records drew a warning.")


if __name__ == "__main__":
    main(range(int(sys.argv[1]) if sys.argv[1:] else 2))
