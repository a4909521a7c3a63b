"""Firing times that somebody else chose."""

from dataclasses import dataclass

import numpy as np

from scenarios.firing import read_firing_table
from scenarios.scenario import Scenario, Schedule
from scenarios.survey import Survey


@dataclass(frozen=True, kw_only=True)
class FromFile(Scenario):
    """Firing times from a table of shot,time_s. A shot that is not listed is not fired.

    Attributes:
        path: the table. An optional `source` column shares the shots among vessels.
        skip_unknown: pass over shots that the data lack, as when only some of a file's shots are selected.
    """

    path: str
    skip_unknown: bool = False

    def fire(self, survey: Survey, rng: np.random.Generator) -> Schedule:
        geometry = survey.geometry
        shot_ids = np.arange(geometry.shots) if geometry.shot_ids is None else geometry.shot_ids
        advice = "; to leave such shots out, set scenario.skip_unknown=true"
        table = read_firing_table(self.path).among(shot_ids, self.skip_unknown, advice)
        table.require_blended(survey.record_length)
        return Schedule(table.times_of(shot_ids), table.vessels_of(shot_ids))
