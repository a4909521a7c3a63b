from dataclasses import dataclass, replace

import numpy as np

from methods import Estimate


@dataclass(frozen=True)
class LearnedGain:
    gain: float = 0.0
    seen: int = 0

    def fit(self, examples):
        pairs = [(recording.pseudo_deblended(), clean) for recording, clean in examples]
        gains = [np.vdot(noisy, clean) / np.vdot(noisy, noisy) for noisy, clean in pairs]
        return replace(self, gain=float(np.mean(gains)), seen=len(pairs))

    def deblend(self, recording):
        return Estimate(self.gain * recording.pseudo_deblended(), {"seen": self.seen})
