"""Running code once on a tiny recording, to keep imports and compilation out of the time of a trial."""

from functools import cache
from itertools import islice

from bench.trial.evaluation import evaluate
from methods import Method, NotApplicable
from methods.pseudo import PseudoDeblending
from methods.repair import Repair
from methods.repair.running import estimates
from scenarios import Recording, record
from scenarios.data.layered import Layered
from scenarios.schedules.dithered import Dithered


def warm_up(method: Method) -> bool:
    """False if the method failed, which says nothing of a real recording."""
    try:
        for estimate in islice(estimates(method, Repair(), tiny_recording()), 2):
            estimate.array()
    except (Exception, SystemExit) as error:
        return isinstance(error, NotApplicable)
    return True


@cache
def tiny_recording() -> Recording:
    survey = Layered(shots=16, samples=128).load()
    truth, recording = record(survey, Dithered(max_delay=0.2).schedule(survey, 0))
    evaluate(PseudoDeblending(), Repair(), truth, recording)  # The scoring kernels.
    return recording
