"""What `deblend` loses to spikes and slips, and if it sees wrong tables, at ratio 2. Prints a Markdown table.

python examples/field_conditions.py [REALISATIONS]
"""

import contextlib
import io
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import bench
from bench.trial.metrics import Scorer
from reports.plain import typeset
from scenarios import Survey, record
from scenarios.data import catalogue
from scenarios.schedules.continuous import Continuous

GATHERS = {
    "mobil": catalogue.Mobil,
    "viking": catalogue.Viking,
    "obs": catalogue.Obs,
    "gulf_shot": catalogue.GulfShot,
    "land_shot": catalogue.LandShot,
    "dome": catalogue.Dome,
}
RECORDS: dict[str, dict[str, Any]] = {
    "perfect": {},
    "spikes=20": {"spikes": 20},
    "slips=3": {"slips": 3},
}
# Seconds. A slip counts as corrected if its shot ends this near its true time.
CORRECTED = 0.01


def deblend(survey: Survey, blended: np.ndarray, times: np.ndarray, **remedies: Any) -> bench.Deblended:
    with contextlib.redirect_stderr(io.StringIO()):
        return bench.deblend(blended, times, survey.dt, survey.data.shape[2] * survey.dt, jobs=1, **remedies)


def realisation(name: str, seed: int) -> Iterator[dict[str, Any]]:
    survey, perfect = GATHERS[name]().load(), {}
    for label, faults in RECORDS.items():
        schedule = Continuous(ratio=2, **faults).schedule(survey, seed)
        truth, recording = record(survey, schedule)
        score, times = Scorer(truth, recording.blending.fired).scores, recording.times
        plain = score(deblend(survey, recording.blended, times, retime=False, despike=False, deswell=False).data)
        found = deblend(survey, recording.blended, times)
        perfect = perfect or plain
        true = schedule.true_times()
        slipped = np.abs(true - times) > 0.05
        yield {
            "record": label,
            "gather": name,
            "loss": perfect["q_db"] - score(found.data)["q_db"],
            "plain loss": perfect["q_db"] - plain["q_db"],
            "warned": bool(found.warnings),
            "slips": slipped.sum(),
            "corrected": np.sum(np.abs(found.times - true)[slipped] < CORRECTED),
        }
    _, recording = record(survey, Continuous(ratio=2).schedule(survey, seed))
    times = recording.times
    wrong = {
        "another seed's table": Continuous(ratio=2).schedule(survey, seed + 1000).times,
        "table slipped a row": np.r_[times[1:], np.nan],
        "table rolled a row": np.roll(times, 1),
    }
    for label, table in wrong.items():
        yield {"record": label, "gather": name, "warned": bool(deblend(survey, recording.blended, table).warnings)}


def main(seeds: int) -> None:
    jobs = (delayed(lambda *case: list(realisation(*case)))(name, seed) for name in GATHERS for seed in range(seeds))
    rows = pd.DataFrame([row for part in Parallel(n_jobs=-1)(jobs) for row in part])
    print("| record |", " | ".join([*GATHERS, "mean", "with no repair", "slips corrected", "warnings"]), "|")
    print("| --- |" + " ---: |" * (len(GATHERS) + 4))
    for label, own in rows.groupby("record", sort=False):
        losses = [*own.groupby("gather", sort=False).loss.mean(), own.loss.mean(), own["plain loss"].mean()]
        cells = ["" if np.isnan(loss) else typeset(loss, "z.1f") for loss in losses]
        slips = f"{own.corrected.sum():.0f} of {own.slips.sum():.0f}" if own.slips.sum() else ""
        print(f"| {label} |", " | ".join([*cells, slips, f"{own.warned.sum()} of {len(own)}"]), "|")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
