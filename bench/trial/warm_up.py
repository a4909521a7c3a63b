"""Running code once on a tiny recording, to keep imports and compilation out of the time of a trial."""

from contextlib import suppress
from functools import cache
from itertools import islice

from bench.trial.evaluation import evaluate
from methods import Method
from methods.pseudo import PseudoDeblending
from methods.repair import Repair
from methods.repair.running import estimates
from scenarios import Recording, record
from scenarios.data.layered import Layered
from scenarios.schedules.dithered import Dithered


def warm_up(method: Method) -> None:
    # The real trial will meet, and report, whatever goes wrong here.
    with suppress(Exception):
        for estimate in islice(estimates(method, Repair(), tiny_recording()), 2):
            estimate.array()


@cache
def tiny_recording() -> Recording:
    survey = Layered(shots=16, samples=128).load()
    truth, recording = record(survey, Dithered(max_delay=0.2).schedule(survey, 0))
    evaluate(PseudoDeblending(), Repair(), truth, recording)  # The scoring kernels.
    return recording
