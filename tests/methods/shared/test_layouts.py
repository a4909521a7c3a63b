from dataclasses import replace

import numpy as np
import pytest

from methods.contract import NotApplicable
from methods.shared.layouts import hss_blocks, midpoint_offset
from scenarios.survey import Geometry


def fixed_spread(stations, spacing=12.5):
    x = 431.0 + spacing * np.arange(stations)
    return Geometry.line(x, x)


def test_two_hss_levels_split_only_the_diagonal_blocks():
    labels = hss_blocks(*np.indices((4, 4)), 2)
    expected = np.array([list("abxx"), list("cdxx"), list("yyef"), list("yygh")])
    assert np.array_equal(labels.ravel()[:, None] == labels.ravel(), expected.ravel()[:, None] == expected.ravel())


@pytest.mark.parametrize("stations", [9, 16, 23])
@pytest.mark.parametrize("levels", [0, 1, 2, 3])
def test_every_trace_has_a_cell_of_its_own_at_any_size(stations, levels):
    layout = midpoint_offset(fixed_spread(stations), levels)
    assert len(layout.shapes) == 3 * 2**levels - 2
    assert len(np.unique(layout.cells)) == stations**2
    assert 0 <= layout.cells.min() <= layout.cells.max() < layout.shapes.prod(axis=1).sum()


@pytest.mark.parametrize("levels", [0, 2])
def test_reciprocity_joins_reciprocal_traces_and_no_others(levels):
    cells = midpoint_offset(fixed_spread(11), levels, reciprocity=True).cells
    assert np.array_equal(cells, cells.T)
    assert len(np.unique(cells)) == 11 * 12 // 2


def test_sources_between_stations_have_no_reciprocal():
    x = 10.0 * np.arange(12)
    assert len(np.unique(midpoint_offset(Geometry.line(x + 5, x), reciprocity=True).cells)) == 144


@pytest.mark.parametrize("shot_spacing", [12.5, 25.0])
def test_a_streamer_over_flat_layers_has_rank_one(shot_spacing):
    source_x, offsets = shot_spacing * np.arange(30), 100 + 12.5 * np.arange(10)
    layout = midpoint_offset(Geometry.line(source_x, source_x[:, None] - offsets), reciprocity=True)
    (matrix,) = layout.matrices(np.tile(offsets, (30, 1)))
    assert matrix.shape[1] == 10
    assert all(len(set(column[column > 0])) == 1 and np.count_nonzero(column) == 30 for column in matrix.T)


def test_a_grid_of_shots_and_a_line_without_positions_are_refused():
    with pytest.raises(NotApplicable, match="2-D line"):
        midpoint_offset(replace(fixed_spread(16), grid=(4, 4)))
    with pytest.raises(NotApplicable, match="positions"):
        midpoint_offset(fixed_spread(16, spacing=0))
