"""What can be had from a kept estimate, without running its method again."""

from collections.abc import Sequence

from bench.config.grid import Grid
from bench.config.trial import Trial
from bench.running.preparation import Surveys, showcase, velocities_of
from bench.tracking.ledger import Ledger
from bench.tracking.trial_runs import further_parts, wanted_by
from bench.trial import exhibits
from bench.trial.evaluation import DECAY, SECTIONS, Outcome, Result, further_scores
from bench.trial.metrics import Scorer
from methods import Estimate
from scenarios import record
from scenarios.errors import InputError


def from_kept(grid: Grid, trials: Sequence[Trial], ledger: Ledger, surveys: Surveys, sections: bool) -> None:
    """Give the finished `trials` whose estimates were kept the metrics and the arrays for figures that they lack."""
    kept = {trial.key: trial for trial in trials if "estimate" in ledger.row(trial).get("holds", ())}
    sectioned = showcase(grid)[0] if kept else set()
    for trial in kept.values():
        run_id, holds = (ledger.row(trial)[name] for name in ("run_id", "holds"))
        metrics = [metric for metric in grid.metrics if not wanted_by([metric]) <= holds]
        files = (SECTIONS, *[DECAY] * bool(grid.study.decay_hertz)) if sections or trial.key in sectioned else ()
        lacks_files = not set(files) <= set(ledger.experiment.file_names(run_id))
        if not (metrics or lacks_files):
            continue
        estimate = ledger.estimate(run_id)
        if estimate is None:
            raise InputError(f"the kept estimate of {trial.labels.title} is gone; run again with force=true")
        schedule = surveys.schedule(trial)
        truth, recording = record(surveys(surveys.dataset(trial.data).digest), schedule)
        if metrics:
            found = further_scores(metrics, truth, estimate, velocities_of(trial, grid))
            ledger.amend(trial.key, *further_parts(metrics, found))
        if lacks_files:
            outcome = Outcome("ok", curve=ledger.curve(run_id).tolist())
            result = Result(outcome, estimate, Estimate(estimate), Scorer(truth, recording.blending.fired))
            arrays = exhibits.sections(exhibits.sights(result, truth, recording, ""), truth)
            arrays |= exhibits.decay(recording, grid.study.decay_hertz) if DECAY in files else {}
            ledger.experiment.write(arrays, run_id)
            ledger.amend(trial.key, {"arrays": " ".join(arrays)})
