import numpy as np
import pytest

from methods.contract import NotApplicable
from methods.shared.layouts import midpoint_offset
from methods.spglr import SpgLr
from methods.spglr.solver import minimise_nuclear_norm
from scenarios.data.layered import Layered
from scenarios.errors import InputError
from scenarios.scenario import record
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered
from scenarios.survey import Geometry


def split(model, shapes):
    parts = np.split(model, np.cumsum(shapes.prod(axis=1))[:-1])
    return [part.reshape(shape) for part, shape in zip(parts, shapes, strict=True)]


def exact_solution(operator, target, misfit, shapes):
    """The convex program itself, by Chambolle and Pock's iteration with full SVDs in double precision."""
    step = 0.99 / np.linalg.norm(operator, 2)
    model, dual = np.zeros(operator.shape[1], complex), np.zeros(len(target), complex)
    for _ in range(1500):
        moved = model - 0.1 * step * (operator.conj().T @ dual)
        svds = (np.linalg.svd(matrix, full_matrices=False) for matrix in split(moved, shapes))
        shrunk = np.concatenate([((u * np.maximum(s - 0.1 * step, 0)) @ vh).ravel() for u, s, vh in svds])
        dual = dual + 10 * step * (operator @ (2 * shrunk - model) - target)
        dual *= max(1 - 10 * step * misfit / np.linalg.norm(dual), 0)
        model = shrunk
    return model


@pytest.mark.parametrize(("levels", "reciprocity"), [(0, False), (0, True), (1, True)])
def test_agrees_with_the_exact_nuclear_norm_solution(levels, reciprocity):
    rng, stations, misfit = np.random.default_rng(0), 9, 0.1
    x = 10.0 * np.arange(stations)
    layout = midpoint_offset(Geometry.line(np.r_[x, x], x, np.repeat([0, 1], stations)), levels, reciprocity)
    records = np.arange(2 * stations) % stations
    phases = np.exp(2j * np.pi * rng.random(2 * stations)).astype(np.complex64)
    operator = np.zeros((stations**2, layout.shapes.prod(axis=1).sum()), complex)
    for (shot, receiver), cell in np.ndenumerate(layout.cells):
        operator[records[shot] * stations + receiver, cell] += phases[shot]
    low_rank = [rng.standard_normal((rows, 2)) @ rng.standard_normal((2, columns)) for rows, columns in layout.shapes]
    target = operator @ np.concatenate(low_rank, axis=None)
    target /= np.linalg.norm(target)

    exact = exact_solution(operator, target, misfit, layout.shapes)
    blended = target.reshape(stations, stations).astype(np.complex64)
    model = minimise_nuclear_norm(blended, (layout.cells, phases, records), layout.shapes, 9, misfit, 3000, rng)

    def nuclear_norm(model):
        return sum(np.linalg.norm(matrix, "nuc") for matrix in split(model, layout.shapes))

    assert np.linalg.norm(operator @ model - target) == pytest.approx(misfit, rel=0.01)
    assert nuclear_norm(model) == pytest.approx(nuclear_norm(exact), rel=1e-3)
    # Half the cells of an off-diagonal HSS block hold no trace. Only the norm pulls on those, so they settle ten times
    # more slowly, and the method never returns them.
    assert np.linalg.norm((model - exact)[layout.cells]) < 0.01 * np.linalg.norm(exact[layout.cells])


@pytest.mark.parametrize(("levels", "reciprocity", "floor_db"), [(1, True, 10.5), (2, True, 5), (1, False, 5)])
def test_separates_with_hss(shoot, final, quality, levels, reciprocity, floor_db):
    """23 stations make unequal blocks. Each floor is 1 dB under the least of seeds 0 to 4; halving gives 3.5 dB."""
    truth, recording = shoot(Layered(shots=23, samples=100, dt=0.008, peak_hz=10), Dithered(max_delay=0.5))
    whole, split = (final(SpgLr(iterations=60, hss_levels=n, reciprocity=reciprocity), recording) for n in (0, levels))
    assert quality(truth.data, split) > floor_db
    assert quality(whole, split) < 40, "the partition must change the problem"


def test_rank_rises_linearly_with_frequency():
    assert list(SpgLr(first_rank=10, rank=40).ranks(np.array([2.0, 18.0, 50.0]))) == [10, 20, 40]
    assert list(SpgLr(first_rank=10, rank=3).ranks(np.array([2.0, 50.0]))) == [3, 3]


@pytest.mark.parametrize(
    ("receivers", "scenario", "reason"), [(1, Dithered(), "receivers"), (None, Continuous(), "separate records")]
)
def test_says_why_it_cannot_run(receivers, scenario, reason, final):
    survey = Layered(shots=24, receivers=receivers, samples=150).load()
    with pytest.raises(NotApplicable, match=reason):
        final(SpgLr(), record(survey, scenario.schedule(survey, 1000))[1])


@pytest.mark.parametrize("option", [{"rank": 0}, {"hss_levels": -1}, {"tolerance": 1.0}, {"iterations": 0}])
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        SpgLr(**option)
