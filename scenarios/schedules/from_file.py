"""Firing times that somebody else chose."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenarios.firing import read_firing_table
from scenarios.firing.positions import with_positions
from scenarios.firing.trace_headers import header_table, names_headers
from scenarios.scenario import Scenario, Schedule
from scenarios.survey import Survey


@dataclass(frozen=True, kw_only=True)
class FromFile(Scenario):
    """Firing times from a table of shot,time_s. A shot that is not listed is not fired.

    Attributes:
        path: the table (CSV, .xlsx, SPS or P1/90), or `headers` for the times in the data's trace headers. An
            optional `source` column shares the shots among vessels. Its positions, or lines and points, serve
            where the data have none.
        skip_unknown: pass over shots that the data lack, as when only some of a file's shots are selected.
    """

    path: str
    skip_unknown: bool = False

    def fire(self, survey: Survey, rng: np.random.Generator) -> Schedule:
        geometry = survey.geometry
        if names_headers(self.path):
            table = header_table(Path("the data"), geometry.numbers, survey.stamps)
        else:
            table = read_firing_table(self.path).matched(geometry)
        shot_ids = geometry.numbers_for(table.shots)
        table = table.among(shot_ids, self.skip_unknown, "; to leave such shots out, set scenario.skip_unknown=true")
        table.require_blended(survey.record_length)
        placed = with_positions(geometry, table, shot_ids)
        return Schedule(
            table.times_of(shot_ids), table.vessels_of(shot_ids), geometry=None if placed is geometry else placed
        )
