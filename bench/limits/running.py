"""All of a request's searches, side by side on one runner. None waits for another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bench.config.trial import Trial
from bench.limits.request import Request
from bench.limits.search import Effort, Probe, Search
from bench.publishing.folder import publish
from bench.publishing.results import Results
from bench.results.labels import MADE_FOR
from bench.running.runner import Runner
from bench.terminal import messages, progress_bar
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from reports.wording import noun


class _Pursuit:
    """One search, in trials.

    Attributes:
        batch: the trials whose scores it waits for; empty once it has ended.
        trials: all that it has asked for.
    """

    def __init__(self, request: Request, realisations: Sequence[Trial]) -> None:
        options, first = request.options, realisations[0]
        effort = Effort(
            realisations=len(realisations),
            budget=options.budget,
            iterative=first.is_iterative(options.over),
            doublings=options.doublings if options.converge else 0,
        )
        self._over, self._realisations = options.over, realisations
        self._threshold = request.threshold(first.labels.case)
        self._search = Search(request.axis, effort, request.oriented)
        self._steps = self._search.steps()
        self.trials: list[Trial] = []
        self._advance(None)

    def take_scores(self, ledger: Ledger) -> None:
        rows = map(ledger.row, self.batch)
        self._advance([row.get("q_db", np.nan) - self._threshold if row["status"] == "ok" else np.nan for row in rows])

    def at_limit(self) -> list[Trial]:
        """The trials of `Search.at_limit`. One that the search did not ask for is labelled as an extra."""
        asked = {trial.key for trial in self.trials}
        return [
            trial if trial.key in asked else trial.as_extra({MADE_FOR: self._threshold})
            for trial in map(self._trial, self._search.at_limit())
        ]

    def passed(self, trial: Trial, ledger: Ledger) -> bool:
        return bool(ledger.row(trial).get("q_db", np.nan) > self._threshold)

    def _trial(self, probe: Probe) -> Trial:
        return self._realisations[probe.realisation].moved(self._over, probe.value, probe.doublings)

    def _advance(self, margins: list[float] | None) -> None:
        try:
            probes = next(self._steps) if margins is None else self._steps.send(margins)
        except StopIteration:
            probes = []
        self.batch = [self._trial(probe) for probe in probes]
        self.trials += self.batch


def first_trials(request: Request) -> list[Trial]:
    """The scan, which is all that is known before any score."""
    return [trial for own in request.searches.values() for trial in _Pursuit(request, own).batch]


def find_limits(request: Request) -> Results:
    """Run what the searches ask for and the store lacks, and write the report."""
    pursuits = [_Pursuit(request, realisations) for realisations in request.searches.values()]
    first = [trial for pursuit in pursuits for trial in pursuit.batch]
    with Runner(replace(request.grid, trials=first), open_ended=True) as runner:
        runner.submit(first)
        runner.ledger.save_plan(_plan(request, pursuits))
        over, axis = request.options.over, request.axis
        messages.print(f"{request.grid.name}: searching {over} from {axis.low:g} to {axis.high:g}")
        try:
            with progress_bar("limits") as progress:
                progress(0, len(pursuits))
                for done, _ in enumerate(_pursue(pursuits, runner), 1):
                    progress(done, len(pursuits))
        finally:
            plan = _plan(request, pursuits)
            runner.ledger.save_plan(plan)
        plan = plan.with_extra(_show_limits(pursuits, runner))
        runner.ledger.save_plan(plan)
    return publish(runner.ledger, plan, request.grid.settings.folder)


def _pursue(pursuits: Sequence[_Pursuit], runner: Runner) -> Iterator[_Pursuit]:
    """Each as it ends. Their first batches have been submitted."""
    waiting: dict[str, list[_Pursuit]] = defaultdict(list)
    outstanding: dict[_Pursuit, int] = {}

    def expect(pursuit: _Pursuit) -> None:
        outstanding[pursuit] = len(pursuit.batch)
        for trial in pursuit.batch:
            waiting[trial.key].append(pursuit)

    for pursuit in pursuits:
        expect(pursuit)
    for trial in runner.finished():
        pursuit = waiting[trial.key].pop(0)
        outstanding[pursuit] -= 1
        if not outstanding[pursuit]:
            pursuit.take_scores(runner.ledger)
            if pursuit.batch:
                expect(pursuit)
                runner.submit(pursuit.batch)
            else:
                yield pursuit


def _show_limits(pursuits: Sequence[_Pursuit], runner: Runner) -> list[Trial]:
    """For each limit, a trial that passes there, with its gather and its firing times kept for the report."""

    def run(trials: list[Trial]) -> None:
        runner.submit(trials, sections=True)
        for _ in runner.finished():
            pass

    choices = {pursuit: trials for pursuit in pursuits if (trials := pursuit.at_limit())}
    run([exact for exact, _ in choices.values()])
    short = [pursuit for pursuit, (exact, _) in choices.items() if not pursuit.passed(exact, runner.ledger)]
    run([choices[pursuit][1] for pursuit in short])
    return [nearby if pursuit in short else exact for pursuit, (exact, nearby) in choices.items()]


def _plan(request: Request, pursuits: Sequence[_Pursuit]) -> Plan:
    figure = request.figure(finished=not any(pursuit.batch for pursuit in pursuits))
    trials = [trial for pursuit in pursuits for trial in pursuit.trials]
    study = replace(request.grid.study, figures=(figure,))
    if not any(spec.kind == "limits" for spec in request.grid.study.figures):
        study = replace(
            study, description=f"How far can the {noun(request.options.over)} go before quality is too low?"
        )
    return Plan.of(replace(request.grid, study=study, trials=trials))
