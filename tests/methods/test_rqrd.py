"""rQRd's accelerations, and its windows on a narrow grid."""

from dataclasses import replace

import numpy as np
import pytest

from bench.config.components import Component
from methods.repair import Repair
from methods.repair.running import last_estimate
from methods.rqrd import PublishedRandomisedQr, RandomisedQr
from methods.rqrd.line_search import LineSearch
from scenarios import InputError, record
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous


def quality(method, data, ratio):
    survey = data.load()
    truth, recording = record(survey, Continuous(ratio=ratio, timing="delays").schedule(survey, 0))
    return 20 * np.log10(
        np.linalg.norm(truth.data) / np.linalg.norm(truth.data - last_estimate(method, Repair(), recording).array())
    )


def test_the_line_search_is_exact_where_the_curvature_is_the_same_every_way():
    target, search = np.arange(6, dtype=np.float32), LineSearch(lambda data, _: data, momentum=0.0, longest=50)
    data = np.zeros(6, np.float32)
    for iteration in range(3):
        data = search(data + np.float32(0.1) * (target - data), iteration)
    assert data == pytest.approx(target, abs=1e-3)


def test_the_accelerated_method_passes_where_twice_the_published_iterations_do_not():
    planes = Vsp(lines=48, shots_per_line=48, samples=64, dt=0.008, planes=2)
    fast = replace(Component.choose("method", "rqrd_fast").build(), rank=2, iterations=30)
    assert quality(fast, planes, 5) > 20 > quality(PublishedRandomisedQr(rank=4, iterations=60), planes, 5)


def test_windows_separate_a_grid_too_narrow_for_whole_slices():
    narrow, method = Vsp(lines=10, shots_per_line=40, samples=96, dt=0.008, planes=3), RandomisedQr(iterations=40)
    assert quality(method, narrow, 2) > 13 > quality(replace(method, whole_slices=True), narrow, 2)


def test_a_line_search_on_fresh_random_vectors_is_refused():
    with pytest.raises(InputError, match="rqrd_fast"):
        RandomisedQr(line_search=True)
