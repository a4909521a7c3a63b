import numpy as np
import pytest

from scenarios.firing import read_firing_table


@pytest.fixture
def saved(tmp_path):
    def save(content, name="times.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def seconds_in(saved):
    """The times of a file with this content, counted from its first shot."""

    def read(content, name="times.csv"):
        times = read_firing_table(saved(content, name)).times
        return np.round(times - times.min(), 9).tolist()

    return read
