"""`deblend` on surveys whose shots are not one evenly spaced row."""

import logging
from dataclasses import replace

import numpy as np
import pytest

from bench.field.files import deblend_file
from bench.field.separation import Separation
from methods.repair import Repair
from methods.wiener import Wiener
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous


@pytest.mark.parametrize("continuous", [True, False])
def test_positions_in_the_table_are_used_and_can_be_turned_off(tmp_path, shoot, final, quality, caplog, continuous):
    survey = Layered(shots=48, samples=250, receivers=(20,), spacing=8, flip_flop=200).load()
    survey.data[1::2] = np.roll(survey.data[1::2], -30, axis=2)
    truth, recording = shoot(survey, Continuous())
    rows = np.column_stack([np.arange(48), recording.times, truth.geometry.source_xy])
    np.savetxt(tmp_path / "times.csv", rows, "%.10g", ",", header="shot,time_s,x,y", comments="")
    np.save(tmp_path / "in.npy", recording.blended if continuous else recording.pseudo_deblended())

    def deblended(**keys):
        paths = (tmp_path / name for name in ("in.npy", "times.csv", "out.npy"))
        separation = Separation({"wiener": Wiener()}, **keys)
        result = deblend_file(*paths, separation, dt=0.004, record_length=1 if continuous else None)
        return result, quality(truth.data, np.load(tmp_path / "out.npy").reshape(truth.data.shape))

    with caplog.at_level(logging.INFO):
        result, q_db = deblended()
    assert "Stations: the shots lie on 2 lines" in caplog.text
    assert not result.diagnosis.warnings and not result.corrections.any()
    told = replace(recording, geometry=replace(recording.geometry, vessel=np.arange(48) % 2))
    assert q_db == pytest.approx(quality(truth.data, final(Wiener(), told)), abs=0.1)
    as_one_row = quality(truth.data, final(Wiener(), recording))
    assert deblended(repair=Repair(stations=False))[1] == pytest.approx(as_one_row, abs=0.1)
