"""Functions, instances and arrays that have no file."""

import json
import threading
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import bench
from bench.loading.objects import HeldObject
from methods.fk import FkThresholding
from scenarios import InputError, Survey

NOTEBOOK = Path(__file__).resolve().parents[3] / "examples" / "new_method.ipynb"
CELL = """
import numpy as np
from dataclasses import dataclass
GAINS, NAMES = np.ones(2000), {"a", "b", "c"}
def helper(x): return x * GAINS[1000] * len(NAMES)
@dataclass
class Model:
    weight: float = 1.0
    def apply(self, x): return self.weight * helper(x)
def make(model): return lambda recording: [model.apply(trace) for trace in recording]
method = make(Model())
"""


def version(cell, number):
    namespace = {"__name__": "__main__"}
    exec(compile("\n" * number + cell, f"<cell {number}>", "exec"), namespace)
    return HeldObject(namespace["method"]).version


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x * GAINS", "x / GAINS"),
        ("Model())", "Model(2.0))"),
        ('"c"', '"d"'),
        ("weight * h", "weight + h"),
        ("method =", "GAINS[1000] = 2\nmethod ="),
    ],
)
def test_a_function_is_known_by_all_that_it_uses_and_not_by_its_cell(old, new):
    assert version(CELL, 1) == version(CELL + "unused = 3", 2) != version(CELL.replace(old, new), 1)


@dataclass(frozen=True)
class Scaled:
    gain: float

    def deblend(self, recording):
        return self.gain * recording.pseudo_deblended()


def test_objects_are_run_and_give_back_estimates_and_figures(desk, quality):
    clean, _ = bench.blend(*desk.small)
    keys = {"data": Survey.from_array(clean[:, 0], dt=0.004), "pictures": 0, "jobs": 1}

    def run(gain):
        methods = {
            "<mine>": lambda recording: gain * recording.pseudo_deblended(),
            "instance": Scaled(0.0),
            "ours": FkThresholding(iterations=3),
        }
        return bench.run(method=methods, **keys)

    first, second = run(1).trials.set_index("contender"), (results := run(0.5)).trials.set_index("contender")
    assert (first.q_db["<mine>"], first.q_db["instance"]) == (first.q_pseudo_db["<mine>"], 0)
    assert list(first.run_id == second.run_id) == [False, True, True]
    assert "method=fk method.iterations=3" in second.command["ours"]
    assert quality(clean, results.estimate(second.run_id["<mine>"])) == pytest.approx(second.q_db["<mine>"])
    assert results.figure("gathers").axes and "&lt;mine&gt;" in results._repr_html_()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"data": np.ones((4, 8))}, "Survey.from_array"),
        ({"method": {"fk": abs}}, "'fk' is taken"),
        ({"method": 3}, "neither a function"),
        ({"method": lambda recording, lock=threading.Lock(): lock}, "cannot be sent to a worker"),  # noqa: B008
    ],
)
def test_what_cannot_be_run_is_refused_with_the_fix(bare_desk, keys, cause):
    with pytest.raises(InputError, match=cause):
        bench.run(**keys)


def test_the_example_notebook_runs(desk):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    assert not any(cell.get("outputs") for cell in json.loads(NOTEBOOK.read_text())["cells"])
    notebook = nbformat.read(NOTEBOOK, 4)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    assert any("theirs" in data.get("text/html", "") for data in shown) and any("image/png" in data for data in shown)
    assert desk.stored() == ["FINISHED"] * 6
