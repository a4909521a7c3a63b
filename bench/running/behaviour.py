"""Checking a user's method by its behaviour: one trial is run again, in a fresh worker.

docs/scores.md has the table of what follows from that.
"""

import math
import uuid
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bench.config.trial import Trial
from bench.terminal import messages
from bench.tracking.ledger import Ledger
from bench.trial.evaluation import Outcome
from bench.trial.job import Job
from bench.trial.repeating import LONGEST_SECONDS, Repeat, repeats

# In dB: a score that moves by less has not changed; a method is taken to remember only on clearer evidence; and two
# runs of a method that is not random agree to this.
_MOVED, _REMEMBERED, _AGREED = 1e-3, 1e-2, 1e-6


class _Ran(NamedTuple):
    """A trial of this command. `earlier` is that of its outcome."""

    earlier: tuple[int, int]
    job: Job
    q_db: float
    seconds: float


class Behaviour:
    """The checks of one command.

    Args:
        job_for: makes the job of a stored trial; None if its data cannot be had.
        run_alone: runs a job in a fresh worker.
    """

    def __init__(self, name: str, job_for: Callable[[Trial], Job | None], run_alone: Callable[[Job], Outcome]) -> None:
        self._name, self._job_for, self._run_alone = name, job_for, run_alone
        self._batch = uuid.uuid4().hex[:12]
        self._checked: set[tuple[str, str]] = set()
        # By method: the trial that had least before it in its worker, and the one that had most.
        self._ran: dict[str, tuple[_Ran, _Ran]] = {}
        self._counts = Counter[str]()

    def recheck(self, ledger: Ledger, finished: Iterable[Trial], asked: bool) -> bool:
        """Before finished trials are reused, mark as out of date those of each method whose score has moved.

        Gives whether any was. Of a method's trials, the quickest of the oldest command's is run.
        """
        by_method: dict[str, list[Trial]] = {}
        for trial in finished:
            is_due = (ledger.experiment.name, trial.method.name) not in self._checked
            if is_due and trial.method.blueprint.starts_processes and ledger.row(trial)["status"] == "ok":
                by_method.setdefault(trial.method.name, []).append(trial)
        self._checked |= {(ledger.experiment.name, method) for method in by_method}
        moved = [self._has_moved(ledger, method, trials, asked) for method, trials in by_method.items()]
        return any(moved)

    def _has_moved(self, ledger: Ledger, method: str, trials: Sequence[Trial], asked: bool) -> bool:
        runs = {trial.key: ledger.runs[ledger.row(trial)["run_id"]] for trial in trials}
        batch = min(runs.values(), key=lambda run: run.start).tags.get("batch")
        oldest = [trial for trial in trials if runs[trial.key].tags.get("batch") == batch]
        trial = min(oldest, key=lambda one: ledger.row(one)["seconds"])
        row = ledger.row(trial)
        reasons = {
            "recheck=false": not asked,
            "it remembers other recordings": row["remembers"],
            "it is random": row["random"],
            f"its quickest trial takes {row['seconds']:,.0f} s": row["seconds"] > LONGEST_SECONDS,
        }
        if reason := next((reason for reason, holds in reasons.items() if holds), None):
            self._say(f"{method}'s finished trials are reused without running one again, as {reason}")
            return False
        if (job := self._job_for(trial)) is None:
            return False
        job = replace(job, threads=int(runs[trial.key].tags.get("threads", job.threads)))
        found, now = self._repeat(job, row["q_db"], _MOVED)
        if found == "random":
            ledger.mark(trials, "random")
        elif found == "other":
            count = ledger.outdate(method)
            result = f"scores {now.scores['q_db']:.3f} dB" if now.status == "ok" else f"gives no score ({now.reason})"
            self._say(
                f"{method} has changed in some way that was not seen: a trial that scored {row['q_db']:.3f} dB now "
                f"{result}, so its {count:,} finished trials are out of date"
            )
        return found == "other"

    def note(self, trial: Trial, job: Job, outcome: Outcome) -> dict[str, str]:
        """Take in a trial that has just run. Gives the tags by which it can be checked later."""
        if not job.method.starts_processes or outcome.status != "ok":
            return {}
        ran, method = _Ran(outcome.earlier, job, outcome.scores["q_db"], outcome.scores["seconds"]), trial.method.name
        first, last = self._ran.get(method, (ran, ran))
        self._ran[method] = min(first, ran, key=lambda one: one.earlier), max(ran, last, key=lambda one: one.earlier)
        self._counts[method] += 1
        return {"batch": self._batch, "threads": str(job.threads)}

    def check_memory(self, ledger: Ledger) -> None:
        """After new trials, mark each method that is random, or whose score depends on what its worker ran before."""
        for method, (first, last) in self._ran.items():
            if last.seconds > LONGEST_SECONDS and self._counts[method] < 10:
                self._say(
                    f"{method} is not checked for memory of other recordings, as a trial takes {last.seconds:,.0f} s"
                )
                continue
            found, now = self._repeat(last.job, last.q_db, _REMEMBERED)
            trials = [trial for trial in ledger.known.values() if trial.method.name == method and ledger.row(trial)]
            if found == "random":
                ledger.mark(trials, "random")
            # A worker's first trial has nothing to remember. If that has moved too, the method itself has changed.
            elif found == "other" and (first is last or self._repeat(first.job, first.q_db, _REMEMBERED)[0] == "other"):
                ledger.outdate(method)
                self._say(f"{method} changed while its trials ran, so they are out of date; run the command again")
            elif found == "other":
                ledger.mark(trials, "remembers")
                alone = f"{now.scores['q_db']:.2f} dB" if now.status == "ok" else "nothing"
                self._say(f"{last.job.title} scored {last.q_db:.2f} dB after other trials, and {alone} alone")
        self._ran.clear()

    def _repeat(self, job: Job, stored: float, tolerance: float) -> tuple[Repeat, Outcome]:
        """Also gives the last outcome."""
        job, outcomes = replace(job, sections=False, holdout=False, keeps_estimate=False, metrics=()), list[Outcome]()

        def run() -> float:
            outcomes.append(self._run_alone(job))
            return outcomes[-1].scores.get("q_db", -math.inf)

        found = repeats(lambda now: abs(now - stored) <= tolerance, run, partial(math.isclose, abs_tol=_AGREED))
        return found, outcomes[-1]

    def _say(self, line: str) -> None:
        messages.print(f"{self._name}: {line}")
