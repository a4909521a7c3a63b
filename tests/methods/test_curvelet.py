from dataclasses import replace

import numpy as np
import pytest
from spgl1.spgl1 import oneprojector

from methods.contract import NotApplicable
from methods.curvelet import Curvelet
from methods.curvelet.pareto import by_spgl1, project_on_ball
from methods.curvelet.problem import Problem
from methods.curvelet.shrinkage import advance, by_shrinkage
from methods.curvelet.thresholding import garrote
from methods.shared.curvelet_frame import CurveletFrame
from scenarios.data.layered import Layered
from scenarios.errors import InputError
from scenarios.scenario import record
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered

PURSUIT = Curvelet(solver="shrinkage", iterations=27, scales=5)


@pytest.mark.parametrize("radius", [0.0, 0.5, 100.0, 1e6])
def test_projection_is_the_packages_own(radius):
    rng = np.random.default_rng(0)
    pairs, weights = rng.standard_normal(600, np.float32), rng.uniform(0.2, 3, 300).astype(np.float32)
    values = pairs.view(np.complex64).astype(complex)
    expected = oneprojector(np.abs(values), weights.astype(float), radius) * values / np.abs(values)
    np.testing.assert_allclose(project_on_ball(pairs, weights, radius).view(np.complex64), expected, atol=1e-4)


def test_the_shrinkage_kernel_is_its_formula():
    rng = np.random.default_rng(0)
    current, previous, gradient = rng.standard_normal((3, 602), np.float32).view(np.complex64)
    current[0] = previous[0] = gradient[0] = 0
    weights = rng.uniform(0.1, 1, 301).astype(np.float32)
    moved = current + 0.8 * (current - previous) + 1.2 * gradient
    expected = np.maximum(np.abs(moved) - 1.2 * 3 * weights, 0) * np.exp(1j * np.angle(moved))
    advance(current, previous, gradient, weights, 0.8, 1.2, 3.0)
    np.testing.assert_allclose(previous, expected, atol=1e-5)


def douglas_rachford(mask, target, misfit, frame, iterations=1000):
    """Basis-pursuit denoising under a mask of ones and zeros, where the projection on the constraint is exact."""
    point = np.zeros((1, frame.size), np.complex64)
    for _ in range(iterations):
        residual = target - mask * frame.synthesise(point)
        fitted = point + frame.analyse(residual * max(1 - misfit / np.linalg.norm(residual), 0))
        mirrored = 2 * fitted - point
        point += mirrored * np.maximum(1 - 1 / (np.abs(mirrored) + 1e-30), 0) - fitted
    return frame.synthesise(fitted)


def test_shrinkage_tends_to_the_solution_of_basis_pursuit_denoising():
    rng = np.random.default_rng(0)
    frame = CurveletFrame((32, 32), 3, 3)
    mask = rng.random((1, 32, 32)) < 0.5
    target = mask * rng.standard_normal((1, 32, 64), np.float32).view(np.complex64)
    misfit = 0.3 * np.linalg.norm(target)
    expected = douglas_rachford(mask, target, misfit, frame)

    def twice_masked(images):
        return 2 * images * mask

    found = by_shrinkage(Problem(twice_masked, twice_masked, 2 * target, 2 * misfit, fold=4), frame, 1000)
    assert np.linalg.norm(found - expected) < 0.02 * np.linalg.norm(expected)


@pytest.mark.parametrize("solve", [by_shrinkage, by_spgl1])
@pytest.mark.parametrize("real", [False, True])
def test_recovers_a_few_curvelets_from_half_of_their_samples(real, solve):
    rng = np.random.default_rng(0)
    frame = CurveletFrame((32, 32), 3, 3, real)
    coefficients = np.zeros((1, frame.size), np.complex64)
    coefficients[0, rng.choice(frame.size, 6)] = np.exp(2j * np.pi * rng.random(6))
    image = frame.synthesise(coefficients)
    kept = rng.random(image.shape) < 0.5
    problem = Problem(lambda images: images * kept, lambda samples: samples * kept, image * kept, 1e-3)
    assert np.linalg.norm(solve(problem, frame, 300) - image) < 0.02 * np.linalg.norm(image)


def gather(scenario):
    survey = Layered(shots=37, receivers=1, samples=201).load()
    return record(survey, scenario.schedule(survey, 1000))


@pytest.mark.parametrize("scenario", [Dithered(), Continuous(ratio=2, missing=0.1)])
def test_separates_a_single_gather_and_gains_from_reweighting(scenario, final, quality):
    truth, recording = gather(scenario)
    plain, weighted = (quality(truth.data, final(replace(PURSUIT, reweightings=count), recording)) for count in (0, 1))
    assert weighted > plain > quality(truth.data, recording.pseudo_deblended()) + 8


def test_the_garrote_is_its_formula():
    values = np.random.default_rng(0).standard_normal(200, np.float32).view(np.complex64)
    expected = values * np.maximum(1 - 1.5 / np.abs(values) ** 2, 0)
    garrote(values, np.float32(1.5))
    np.testing.assert_allclose(values, expected, atol=1e-6)


@pytest.mark.parametrize("domain", ["time", "frequency"])
def test_a_weak_vessel_does_not_take_in_a_strong_ones_energy(domain, final, quality):
    """With the second vessel 30 dB down, crosstalk at a tenth of the first one's amplitude would score −10 dB."""
    survey = Layered(shots=32, receivers=8 if domain == "frequency" else 1, samples=128).load()
    survey.data[16:] *= 0.03
    truth, recording = record(survey, Dithered(max_delay=0.3).schedule(survey, 1000))
    estimate = final(Curvelet(domain=domain), recording)
    assert quality(truth.data[16:], estimate[16:]) > 0


def test_frequency_slices_are_refused_on_a_single_gather(final):
    with pytest.raises(NotApplicable, match="receivers"):
        final(Curvelet(domain="frequency"), gather(Dithered())[1])


@pytest.mark.parametrize(
    "option", [{"scales": 1}, {"wedges": 4}, {"reweightings": -1}, {"iterations": 10_000}, {"first_threshold": 2}]
)
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        Curvelet(**option)
