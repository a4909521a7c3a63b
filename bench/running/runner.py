"""The one runner behind single trials, sweeps, studies, tuning and frontier searches."""

import io
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from bench.config.grid import Grid
from bench.config.trial import Trial
from bench.identity.digests import digest
from bench.publishing.drawing import draw_trials, get_ready
from bench.running.behaviour import Behaviour
from bench.running.kept import from_kept
from bench.running.preparation import Surveys, check_sizes, disk_notice, prepare
from bench.terminal import messages, progress_bar
from bench.tracking.ledger import Ledger, OtherNames
from bench.tracking.plan import Plan
from bench.tracking.store import Store
from bench.tracking.trial_runs import further_parts, wanted_by
from bench.training.leaks import Leaks, files_of
from bench.training.models import Models, TrainingFailed
from bench.trial.evaluation import ESTIMATE, SECTIONS, Outcome
from bench.trial.exhibits import Sights
from bench.trial.job import Job
from bench.workers.pools import ClusterPool, LocalPool
from bench.workers.worker import run_alone


class Runner:
    """Runs trials under a grid's name and settings, and stores each as it ends. Its workers last as long as it does.

    Nothing is written until the first trials have passed their checks.

    Args:
        open_ended: more trials will follow the first, so those do not limit the number of workers.
        checks_memory: at the end, see whether users' methods remembered other recordings.
    """

    def __init__(self, grid: Grid, open_ended: bool = False, checks_memory: bool = True) -> None:
        self._grid, self._open_ended, self._surveys = grid, open_ended, Surveys()
        settings = grid.settings
        self._store = Store(settings) if settings.server or (settings.folder / "mlflow.db").is_file() else None
        experiment = self._store.find(grid.name) if self._store else None
        self._ledger = Ledger(experiment) if experiment and experiment.is_ours else None
        self._others = OtherNames(self._store, grid.name) if self._store else None
        # Trials that were finished under another name, and are still to be copied from there.
        self._borrowed: dict[str, tuple[Trial, Ledger]] = {}
        self._running: dict[str, list[Trial]] = {}
        self._ready = deque[Trial]()
        self._ran: set[str] = set()
        self._has_explained = False
        self._leaks = Leaks()
        self._behaviour = Behaviour(grid.name, self._job_for, self._run_alone)
        self._checks_memory = checks_memory
        self._preparing = threading.Thread(target=get_ready)
        # By run, for the figures that are drawn once the workers have freed the cores.
        self._sights: dict[str, Sights] = {}
        self.pool: LocalPool | ClusterPool | None = None

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, error: object, *_: object) -> None:
        try:
            if not error and self._ledger and self._checks_memory:
                self._behaviour.check_memory(self._ledger)
        finally:
            if self.pool:
                self.pool.close()
        if self._preparing.ident:
            self._preparing.join()
        if self._sights and not error:
            draw_trials(self.ledger.experiment, self._sights)

    @property
    def ledger(self) -> Ledger:
        """`ledger.row(trial)` has a finished trial's status and scores."""
        self._ledger = self._ledger or Ledger(self._own_store().experiment(self._grid.name))
        return self._ledger

    @property
    def running(self) -> int:
        """Trials that workers have, or that wait for one."""
        return len(self._running)

    @property
    def trials_run(self) -> int:
        """How many this runner has had to run, or is running."""
        return len(self._ran)

    def unfinished(self, trials: Iterable[Trial]) -> list[Trial]:
        """Those that would have to run, each once."""
        settings, stored = self._grid.settings, None if self._grid.settings.force else self._ledger
        distinct = {trial.key: trial for trial in trials if trial.key not in self._ran}.values()
        new = [trial for trial in distinct if not (stored and self._is_finished(stored, trial))]
        if self._others and not settings.force:
            for trial in new:
                if other := next((one for one in self._others.holding(trial) if self._is_finished(one, trial)), None):
                    self._borrowed[trial.key] = trial, other
            new = [trial for trial in new if trial.key not in self._borrowed]
        check_sizes(new, settings)
        if stored and (reason := stored.reason_to_rerun(new)) and not self._has_explained:
            messages.print(f"{self._grid.name}: {reason}")
            self._has_explained = True
        return new

    def disk_notice(self, trials: Sequence[Trial]) -> str:
        return disk_notice(trials, self._surveys, self._grid.settings)

    def submit(self, trials: Iterable[Trial], sections: bool = False) -> None:
        """Each comes back once from `finished`, without running if it is stored or already under way.

        With `sections`, each keeps the arrays that reports draw from, and runs again if it was stored without them.
        """
        trials = list(trials)
        new = self._unfinished_once_checked(trials)
        while self._borrowed:
            self.ledger.borrow(*self._borrowed.popitem()[1])
        if self._ledger:
            keys = {trial.key for trial in new}
            from_kept(self._grid, [one for one in trials if one.key not in keys], self.ledger, self._surveys, sections)
        if sections:
            bare = [trial for trial in trials if not self._has_sections(trial)]
            new = list({trial.key: trial for trial in new + bare}.values())
        batch = prepare(self._grid, new, self._surveys, self._open_ended)
        if self._grid.settings.keep and new and not self._ran:
            messages.print(f"{self._grid.name}: {self.disk_notice(new)}")
        by_key = {trial.key: trial for trial in trials}
        for job in filter(None, (self._with_model(job, by_key[job.key]) for job in batch.jobs)):
            self._running[job.key] = []
            self._pool(batch.workers).submit(replace(job, sections=True) if sections else job)
        # Only now, since making a new store takes seconds, in which the workers can work.
        self.ledger.experiment.discard_abandoned({trial.key for trial in new})
        for trial, reason in batch.unavailable:
            if self.ledger.row(trial).get("reason") != reason:
                self.ledger.add(trial, Outcome("n/a", reason))
        self._ran |= {trial.key for trial in new}
        self.ledger.known |= by_key
        for trial in trials:
            self._running.get(trial.key, self._ready).append(trial)

    def run(self, trials: Sequence[Trial], plan: Plan) -> None:
        """Save the plan, and run this command's shard of `trials` to the end."""
        self.submit(trials := sharded(trials, self._grid.settings.shard))
        self.ledger.save_plan(plan)
        where, distinct = f" on {self.pool}" if self.running else "", len({trial.key for trial in trials})
        messages.print(
            f"{self._grid.name}: {self.running:,} to run{where}, {distinct - self.running:,} already finished"
        )
        self.wait()

    def wait(self) -> None:
        """For all that was submitted, showing their progress."""
        total = self.running
        with progress_bar("trials") if total else nullcontext(lambda *_: None) as progress:
            progress(0, total)
            for _ in self.finished():
                progress(total - self.running, total)

    def files_trained_on(self, trial: Trial) -> set[str]:
        """The digests of the files that its method's `fit` opened by itself."""
        model = self._models.find(trial.method, trial.training) if trial.training else None
        return set(model.reads["training"].entries.values()) if model else set()

    def _unfinished_once_checked(self, trials: list[Trial]) -> list[Trial]:
        new = self.unfinished(trials)
        while True:
            keys = {trial.key for trial in new} | self._ran | self._borrowed.keys()
            finished = [(trial, self.ledger) for trial in trials if trial.key not in keys] + list(
                self._borrowed.values()
            )
            moved = [
                self._behaviour.recheck(
                    ledger, (one for one, own in finished if own is ledger), self._grid.settings.recheck
                )
                for ledger in dict.fromkeys(ledger for _, ledger in finished)
            ]
            if not any(moved):
                return new
            self._borrowed.clear()
            self._has_explained = True
            new = self.unfinished(trials)

    def _job_for(self, trial: Trial) -> Job | None:
        jobs = prepare(self._grid, [trial], self._surveys).jobs
        return self._with_model(jobs[0], trial) if jobs else None

    def _run_alone(self, job: Job) -> Outcome:
        pool = self._pool(1) if self._grid.settings.scheduler else None
        return pool.run_alone(job) if isinstance(pool, ClusterPool) else run_alone(job, self._surveys(job.data))

    def _pool(self, workers: int) -> LocalPool | ClusterPool:
        address = self._grid.settings.scheduler
        self.pool = self.pool or (ClusterPool(self._surveys, address) if address else LocalPool(self._surveys, workers))
        return self.pool

    def _has_sections(self, trial: Trial) -> bool:
        run_id = self.ledger.row(trial).get("run_id")
        return bool(run_id and self.ledger.experiment.read(SECTIONS, run_id))

    def finished(self) -> Iterator[Trial]:
        """The submitted trials as they end, until none is left. More may be submitted on the way."""
        while self._ready or self._running:
            if not self._ready:
                assert self.pool is not None
                if not self._preparing.ident:
                    self._preparing.start()
                done = self.pool.next()
                self._ready += self._running.pop(done.job.key)
                self._store_result(self._ready[0], *done)
            yield self._ready.popleft()

    def _store_result(self, trial: Trial, job: Job, outcome: Outcome, seconds: float, ended: float) -> None:
        dataset = self._surveys.dataset(trial.data)
        if self._grid.settings.scheduler:
            outcome = _unless_other_code(trial, outcome)
        reads = {group: self._surveys.reads(trial.components[group]) for group in ("data", "scenario")}
        tags, further = further_parts(job.metrics, outcome.further)
        tags |= self._behaviour.note(trial, job, outcome)
        outcome.scores |= further
        if job.holdout:
            tags["holdout"] = "true"
        if outcome.estimate is not None:
            np.save(buffer := io.BytesIO(), outcome.estimate)
            tags["estimate"], outcome.artifacts[ESTIMATE] = "true", buffer.getvalue()
        if self._leaks.is_leak(trial, partial(self._surveys, job.data)):
            tags["in_training"] = "true"
        if trial.training:
            model = self._models.get(trial.method, trial.training)
            if self.files_trained_on(trial) & files_of(trial.data):
                tags["in_training"] = "true"
            reads, tags["model"] = reads | model.reads, model.run_id
        self.ledger.add(trial, outcome, dataset, reads, tags, seconds=seconds, ended=ended)
        if outcome.sights:
            self._sights[self.ledger.row(trial)["run_id"]] = outcome.sights

    @cached_property
    def _models(self) -> Models:
        return Models(self._own_store(), self._grid.settings.force)

    def _own_store(self) -> Store:
        self._store = self._store or Store(self._grid.settings)
        return self._store

    def _is_finished(self, ledger: Ledger, trial: Trial) -> bool:
        settings, is_kept = self._grid.settings, "estimate" in ledger.row(trial).get("holds", ())
        wanted = {name for name, asked in (("holdout", settings.holdout), ("estimate", settings.keep)) if asked}
        if not ledger.is_finished(trial, wanted if is_kept else wanted | wanted_by(self._grid.metrics)):
            return False
        if not trial.training:
            return True
        # Training may not repeat exactly, so scores of a model that is gone are not set beside those of a new one.
        model = self._models.find(trial.method, trial.training)
        return model is not None and model.run_id == ledger.row(trial).get("model")

    def _with_model(self, job: Job, trial: Trial) -> Job | None:
        """The job, with its method trained if that learns. None if training failed: that is then the trial's result."""
        if not trial.training:
            return job
        try:
            model = self._models.get(trial.method, trial.training, self._grid.settings.threads)
        except TrainingFailed as error:
            self.ledger.add(trial, Outcome("failed", str(error)), self._surveys.dataset(trial.data))
            return None
        return replace(job, method=model.of(trial.method).blueprint)


def run_trials(grid: Grid) -> Ledger:
    """Run what is not finished, for scores that no report shows."""
    with Runner(grid, checks_memory=False) as runner:
        runner.run(grid.trials, Plan.of(grid))
        return runner.ledger


def sharded(trials: Sequence[Trial], shard: str | None) -> Sequence[Trial]:
    """The share of one of several commands, as in 3/16. A fixed shuffle gives each its part of the slow methods."""
    if shard is None:
        return trials
    number, count = map(int, shard.split("/"))
    order = sorted(range(len(trials)), key=digest)
    return [trials[place] for place in sorted(order[number - 1 :: count])]


def _unless_other_code(trial: Trial, outcome: Outcome) -> Outcome:
    """A score from another machine counts only if all that it read there is the same here."""
    differing = outcome.reads.changed(trial.method.folder, Path.cwd()) if outcome.reads else []
    if not differing:
        return outcome
    return Outcome(
        "failed",
        f"the worker's {differing[0]} differs from this command's; run again if it was just edited, "
        "or install the same version on every machine",
    )
