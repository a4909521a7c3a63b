from importlib.util import find_spec

import pytest

from bench.config.presets import WRAPPERS, choices

SHORTER = {
    "pylops": ["method.iterations=10"],
    "pylops_pocs": ["method.iterations=10", "method.decay=0.7", "method.fft_size=80"],
    "irr_paper": ["method.iterations=10"],
    "spglr_paper": ["method.iterations=40"],
    "curvelet_paper": ["method.iterations=40"],
}
START = "import numpy as np\ndef deblend(recording):\n    data = recording.pseudo_deblended()\n    "


@pytest.mark.parametrize("name", [name for name in choices("method") if name not in WRAPPERS])
def test_every_built_in_method_keeps_the_contract(bare_desk, name):
    if name.startswith("pylops") and not find_spec("pyproximal"):
        pytest.skip("needs the extra `peers`")
    reply = bare_desk("check", f"method={name}", *SHORTER.get(name, []))
    assert reply.status == 0, reply.out
    assert reply.out.count("pass  ") == 6


@pytest.mark.parametrize(
    ("body", "rule"),
    [
        ("return data[:3]", "runs, and gives the right shape"),
        ("return data * 1j", "runs, and gives the right shape"),
        ("return data * np.nan", "finite output"),
        ("recording.blended[:] *= 2; return data", "input left unchanged"),
        ("return data * np.random.default_rng().uniform()", "the same result"),
        ("return data * (abs(data) > 0.01)", "indifference to amplitude scale"),
        ("return data", "gain on an easy case"),
        ("return data / 2", "gain on an easy case: it gains nothing"),
        ("return recording.blending.adjoint(recording.blended / recording.blending.fold)", "gain on an easy case"),
    ],
)
def test_each_rule_can_fail(bare_desk, body, rule):
    reply = bare_desk("check", f"method={bare_desk.write('mine.py', START + body)}")
    assert reply.status == 1
    assert f"FAIL  {rule}" in reply.out


@pytest.mark.parametrize("kind", ["function", "denoiser", "program", "learned"])
def test_what_new_writes_keeps_the_contract_and_is_never_overwritten(bare_desk, kind):
    assert "check method=fresh.py" in bare_desk.ok("new", "fresh", "--kind", kind).out
    reply = bare_desk("check", "method=fresh.py")
    assert reply.status == 0 and reply.out.count("pass  ") == 6, reply.out
    assert "exists already" in bare_desk("new", "fresh").err
