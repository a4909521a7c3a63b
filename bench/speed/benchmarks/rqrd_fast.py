"""The time that rQRd takes to reach 20 dB, as published and accelerated: two plane waves, 205 × 205 shots, ratio 10."""

import time
from collections.abc import Iterator

from bench.speed.timing import Comparison, TimedGather, preset
from bench.trial.job import warm_up
from bench.trial.metrics import Scorer
from methods import Method
from scenarios import record
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous

_TARGET_DB = 20.0


def compare(_: TimedGather) -> Iterator[Comparison]:
    survey = Vsp(lines=205, shots_per_line=205, samples=64, dt=0.008, planes=2).load()
    planes = TimedGather(*record(survey, Continuous(ratio=10, timing="delays").schedule(survey, 0)))
    methods = preset("rqrd", rank=4, iterations=640, burst_tilt=0), preset("rqrd_fast", rank=4, burst_tilt=0)
    seconds, qualities = zip(*(_until_target(planes, method) for method in methods), strict=True)
    what = f"to {_TARGET_DB:g} dB on 205 × 205 planes at ratio 10, p = 4, one run: rqrd / rqrd_fast"
    yield Comparison(what, "s", *seconds, *qualities)


def _until_target(gather: TimedGather, method: Method) -> tuple[float, float]:
    """The method's own seconds until an estimate passes, and that estimate's quality."""
    warm_up(method)
    score = Scorer(gather.truth, gather.recording.blending.fired).quality
    seconds, start = 0.0, time.perf_counter()
    for estimate in method.deblend(gather.recording):
        seconds += time.perf_counter() - start
        if (quality := score(estimate.array())) > _TARGET_DB:
            break
        start = time.perf_counter()
    return seconds, quality
