"""A paper's claim is tested with a preset that no change of a default can move."""

from dataclasses import fields

import pytest

from bench.config.components import Component
from bench.config.presets import choices
from methods.contract import NotApplicable
from methods.rqrd import PublishedRandomisedQr
from methods.shared.repair_fields import REPAIR_FIELDS
from reports.papers import PAPERS
from scenarios.data.linear import Linear
from scenarios.schedules.continuous import Continuous


@pytest.mark.parametrize("name", [name for name in choices("method") if name.endswith("_paper")])
def test_an_as_published_preset_states_every_value_and_names_its_paper(name):
    kind = type(Component.choose("method", name).build())
    assert {field.name for field in fields(kind)} - {*REPAIR_FIELDS} <= vars(kind)["__annotations__"].keys()
    assert name in PAPERS


def test_rqrd_as_published_needs_a_grid(shoot, final):
    with pytest.raises(NotApplicable, match="grid of shots"):
        final(PublishedRandomisedQr(), shoot(Linear(shots=8, samples=40), Continuous())[1])
