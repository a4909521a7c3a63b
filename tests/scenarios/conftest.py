import numpy as np
import pytest


@pytest.fixture(scope="session")
def gather():
    """(24, 128) at 4 ms: three dipping 20 Hz events, in whole 2⁻¹⁶ so that IBM floats hold them exactly."""
    time, shot = 0.004 * np.arange(128), np.arange(24)[:, None]
    phases = [
        (np.pi * 20 * (time - start - dip * shot)) ** 2 for start, dip in ((0.1, 0.0013), (0.25, 0), (0.4, -0.0021))
    ]
    traces = sum((1 - 2 * phase) * np.exp(-phase) for phase in phases) * (1 + shot / 30)
    return (np.rint(traces * 2**16) / 2**16).astype(np.float32)
