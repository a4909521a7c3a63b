"""Methods whose other tests check only their parts must also separate shots.

Rescaling the pseudo-deblended data gives about 3 dB on these cases. Each floor is 2 dB under the least of seeds 0 to 4.
"""

import pytest

from methods.fx_decon import FxDeconvolution
from methods.irr import PublishedRankReduction
from methods.nmo_median import NmoMedian
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered

GATHER = Layered(shots=40, receivers=1, samples=200, spacing=10), Continuous()
LINE = Layered(shots=24, samples=100, dt=0.008, peak_hz=10), Dithered(max_delay=0.5)


@pytest.mark.parametrize(
    ("method", "case", "floor_db"),
    [(NmoMedian(), LINE, 20), (FxDeconvolution(), GATHER, 26), (PublishedRankReduction(), GATHER, 16)],
    ids=["nmo_median", "fx_decon", "irr_paper"],
)
def test_quality_with_the_defaults(shoot, final, quality, method, case, floor_db):
    truth, recording = shoot(*case)
    assert quality(truth.data, final(method, recording)) > floor_db
