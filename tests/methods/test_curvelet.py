import numpy as np
import pytest
from spgl1.spgl1 import oneprojector

from methods.contract import NotApplicable
from methods.curvelet import Curvelet
from methods.curvelet.solver import Problem, project_on_ball, sparsest
from methods.shared.curvelet_frame import CurveletFrame
from scenarios.data.layered import Layered
from scenarios.errors import InputError
from scenarios.scenario import record
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered


@pytest.mark.parametrize("radius", [0.0, 0.5, 100.0, 1e6])
def test_projection_is_the_packages_own(radius):
    rng = np.random.default_rng(0)
    pairs, weights = rng.standard_normal(600, np.float32), rng.uniform(0.2, 3, 300).astype(np.float32)
    values = pairs.view(np.complex64).astype(complex)
    expected = oneprojector(np.abs(values), weights.astype(float), radius) * values / np.abs(values)
    np.testing.assert_allclose(project_on_ball(pairs, weights, radius).view(np.complex64), expected, atol=1e-4)


@pytest.mark.parametrize("real", [False, True])
def test_recovers_a_few_curvelets_from_half_of_their_samples(real):
    rng = np.random.default_rng(0)
    frame = CurveletFrame((32, 32), 3, 3, real)
    coefficients = np.zeros((1, frame.size), np.complex64)
    coefficients[0, rng.choice(frame.size, 6)] = np.exp(2j * np.pi * rng.random(6))
    image = frame.synthesise(coefficients)
    kept = rng.random(image.shape) < 0.5
    problem = Problem(lambda images: images * kept, lambda samples: samples * kept, image * kept, 1e-3)
    assert np.linalg.norm(sparsest(problem, frame, 300) - image) < 0.02 * np.linalg.norm(image)


def gather(scenario):
    survey = Layered(shots=37, receivers=1, samples=201).load()
    return record(survey, scenario.schedule(survey, 1000))


@pytest.mark.parametrize("scenario", [Dithered(), Continuous(ratio=2, missing=0.1)])
def test_separates_a_single_gather_and_gains_from_reweighting(scenario, final, quality):
    truth, recording = gather(scenario)
    plain, weighted = (quality(truth.data, final(Curvelet(reweightings=count), recording)) for count in (0, 1))
    assert weighted > plain > quality(truth.data, recording.pseudo_deblended()) + 8


def test_frequency_slices_are_refused_on_a_single_gather(final):
    with pytest.raises(NotApplicable, match="receivers"):
        final(Curvelet(domain="frequency"), gather(Dithered())[1])


@pytest.mark.parametrize("option", [{"scales": 1}, {"wedges": 4}, {"reweightings": -1}, {"iterations": 10_000}])
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        Curvelet(**option)
