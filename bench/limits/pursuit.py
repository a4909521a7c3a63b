"""Searches in trials, side by side on one runner. None waits for another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bench.config.trial import Trial
from bench.limits.search import Probe, Search
from bench.results.labels import MADE_FOR
from bench.running.runner import Runner
from bench.tracking.ledger import Ledger
from reports.statistics.goal import Goal


class Pursuit:
    """One search, in trials.

    Attributes:
        batch: the trials whose scores it waits for; empty once it has ended.
        trials: all that it has asked for.
    """

    def __init__(self, search: Search, realisations: Sequence[Trial], over: str, goal: Goal) -> None:
        self._search, self._realisations, self._over, self._goal = search, realisations, over, goal
        self._steps = self._search.steps()
        self.trials: list[Trial] = []
        self._advance(None)

    def take_scores(self, ledger: Ledger) -> None:
        self._advance([self.margin(trial, ledger) for trial in self.batch])

    def at_limit(self) -> list[Trial]:
        """The trials of `Search.at_limit`. One that the search did not ask for is labelled as an extra."""
        asked = {trial.key for trial in self.trials}
        return [
            trial if trial.key in asked else trial.as_extra({MADE_FOR: self._goal.threshold})
            for trial in map(self._trial, self._search.at_limit())
        ]

    def margin(self, trial: Trial, ledger: Ledger) -> float:
        return float(self._goal.margin(ledger.row(trial).get(self._goal.metric, np.nan)))

    def _trial(self, probe: Probe) -> Trial:
        return self._realisations[probe.realisation].moved(self._over, probe.value, probe.doublings)

    def _advance(self, margins: list[float] | None) -> None:
        try:
            probes = next(self._steps) if margins is None else self._steps.send(margins)
        except StopIteration:
            probes = []
        self.batch = [self._trial(probe) for probe in probes]
        self.trials += self.batch


def pursue(pursuits: Sequence[Pursuit], runner: Runner) -> Iterator[Pursuit]:
    """Each as it ends. Their first batches have been submitted."""
    waiting: dict[str, list[Pursuit]] = defaultdict(list)
    outstanding: dict[Pursuit, int] = {}

    def expect(pursuit: Pursuit) -> None:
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
