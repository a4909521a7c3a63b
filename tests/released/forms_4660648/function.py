from methods import Estimate
from scenarios import Recording


def deblend(recording: Recording, gain: float = 0.5):
    return Estimate(gain * recording.pseudo_deblended(), {"gain": gain})


deblend.search_space = {"gain": [0.5, 1.0]}
