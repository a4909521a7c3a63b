"""Ranking methods on a user's own blended data, by their hold-out scores."""

import copy
import math
import time
from collections.abc import Mapping
from typing import NamedTuple

from bench.config.targets import describe_error
from bench.trial.holdout import holdout_db
from methods import Method, NotApplicable
from methods.repair.treatment import Treatment
from scenarios import Recording


class HoldoutScore(NamedTuple):
    """A contender's score. Where it is NaN, `reason` says why."""

    name: str
    holdout_db: float
    seconds: float = 0.0
    reason: str = ""


def rank(contenders: Mapping[str, Method], treatment: Treatment, recording: Recording) -> list[HoldoutScore]:
    """The best first. All are shown the same samples."""
    standings = [_standing(name, method, treatment, recording) for name, method in contenders.items()]
    return sorted(standings, key=lambda one: math.inf if one.reason else -one.holdout_db)


def _standing(name: str, method: Method, treatment: Treatment, recording: Recording) -> HoldoutScore:
    began = time.perf_counter()
    try:
        # Copies, since an outside method may keep state or write to its input.
        score = holdout_db(copy.deepcopy(method), treatment, copy.deepcopy(recording))
    except NotApplicable as refusal:
        return HoldoutScore(name, math.nan, reason=f"it {refusal}")
    except Exception as error:
        return HoldoutScore(name, math.nan, reason=f"it failed: {describe_error(error)}")
    reason = "the hidden samples are silent, or its estimate is not finite" if math.isnan(score) else ""
    return HoldoutScore(name, score, time.perf_counter() - began, reason)
