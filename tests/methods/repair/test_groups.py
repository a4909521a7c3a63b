from dataclasses import dataclass, replace

import numpy as np
import pytest

from methods import Estimate, NotApplicable
from methods.repair import Repair
from methods.repair.running import estimates, last_estimate
from methods.wiener.method import Wiener
from scenarios import Geometry, Survey
from scenarios.data.linear import Linear
from scenarios.schedules.continuous import Continuous


@pytest.fixture
def nodes(shoot):
    """Two stations, each with a hydrophone and a geophone that is a million times weaker."""
    gather = Linear(shots=24, samples=128).load().data
    data = np.concatenate([gather, 1e-6 * gather[::-1]] * 2, axis=1)
    geometry = replace(Geometry.line(25.0 * np.arange(24), np.array([0.0, 0, 25, 25])), group=np.array([0, 1, 0, 1]))
    return shoot(Survey(data, 0.004, geometry), Continuous())


def test_a_weak_component_separates_as_if_it_were_alone(nodes, shoot, final):
    truth, recording = nodes
    weak = Survey(truth.data[:, 1::2], truth.dt, truth.geometry.of_receivers(slice(1, None, 2)))
    alone = final(Wiener(iterations=5), shoot(weak, Continuous())[1])
    np.testing.assert_array_equal(last_estimate(Wiener(iterations=5), Repair(), recording).array()[:, 1::2], alone)


@dataclass(frozen=True)
class Counts:
    """Fills its estimates with their number. It stops sooner on weak data."""

    def deblend(self, recording):
        for step in range(1, 4 if np.abs(recording.blended).max() > 1e-3 else 3):
            yield Estimate(np.full(recording.shape, step))


def test_groups_advance_together_until_the_last_stops(nodes):
    steps = [step.array()[0, :, 0].tolist() for step in estimates(Counts(), Repair(), nodes[1])]
    assert steps == [[1, 1, 1, 1], [2, 2, 2, 2], [3, 2, 3, 2]]


class NeedsFour:
    def deblend(self, recording):
        if recording.shape[1] < 4:
            raise NotApplicable("needs four receivers")
        np.testing.assert_allclose(np.abs(recording.blended).mean(axis=1), 1, rtol=1e-4)
        return recording.pseudo_deblended()


def test_a_method_that_needs_all_receivers_gets_them_at_one_amplitude(nodes):
    data, expected = last_estimate(NeedsFour(), Repair(), nodes[1]).array(), nodes[1].pseudo_deblended()
    peak = np.abs(expected).max(axis=(0, 2), keepdims=True)
    np.testing.assert_allclose(data / peak, expected / peak, atol=1e-6)
