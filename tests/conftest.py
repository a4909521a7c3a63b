from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real test data (../shared/data) are not here")
    return folder


@pytest.fixture(scope="session")
def quality():
    """q_db from its definition, apart from the harness's own code."""

    def q_db(clean, estimate):
        clean = np.asarray(clean, np.float64)
        return 10 * np.log10(np.sum(clean**2) / np.sum((clean - estimate) ** 2))

    return q_db


@pytest.fixture(scope="session")
def final():
    """A method's last estimate of a recording."""

    def last_estimate(method, recording):
        *_, last = method.deblend(recording)
        return last.array()

    return last_estimate
