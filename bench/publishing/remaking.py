"""Making a stored trial's estimate again."""

import logging

import joblib
import pandas as pd

from bench.config import overrides
from bench.config.grid import expand
from bench.config.trial import Trial
from bench.tracking.ledger import Ledger
from bench.training.models import Models
from bench.trial.inputs import load, schedule_for
from bench.trial.job import Job
from bench.workers.worker import run_alone
from scenarios.errors import InputError, require
from scenarios.survey import Array

_ROUNDING_DB = 0.01


def remade(ledger: Ledger, row: pd.Series) -> Array:
    """The estimate of one row of results. It is refused if what the trial read has changed."""
    require(row.status == "ok", f"that trial has no estimate, as it ended with '{row.status}': {row.reason}")
    trial = ledger.known.get(row.trial) or _from_command(row.command)
    model = Models(ledger.experiment.store).find(trial.method, trial.training) if trial.training else None
    require(
        trial.key == row.trial and ledger.is_finished(trial) and (model or not trial.training),
        "that trial's code or files have changed since it ran, so its estimate cannot be made again; run it anew",
    )
    survey, method = load(trial.data), (model.of(trial.method) if model else trial.method).blueprint
    schedule, threads = schedule_for(trial, survey), joblib.cpu_count()
    job = Job(trial.key, trial.labels.title, "own", schedule, method, trial.repair, threads, keeps_estimate=True)
    outcome = run_alone(job, survey)
    if outcome.estimate is None:
        raise InputError(f"that trial could not be made again: {outcome.reason}")
    if abs(outcome.scores["q_db"] - row.q_db) > _ROUNDING_DB:
        logging.getLogger(__name__).warning(
            "this estimate scores %.2f dB, and the stored trial %.2f; seed the method's random numbers",
            *(outcome.scores["q_db"], row.q_db),
        )
    return outcome.estimate


def _from_command(command: str) -> Trial:
    try:
        with overrides.read_command(command) as (_, keys):
            return expand(keys).trials[0]
    except InputError as error:
        raise InputError(
            f"that trial cannot be made again from its command ({error}). If it was given a function or an array, "
            "ask the results that bench.run gives with the same arguments"
        ) from None
