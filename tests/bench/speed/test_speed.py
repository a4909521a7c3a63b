import pandas as pd


def test_speed_writes_each_comparison_with_its_quality(bare_desk):
    bare_desk.ok("speed", "only=reducers,scaling", "data=linear", "data.shots=16", "data.samples=64")
    rows = pd.read_csv("results/speed/speed.csv").set_index("what")
    assert len(rows) == 5
    assert (rows.loc["irr: svd / subspace", ["reference_q_db", "subject_q_db"]] > 5).all()
    assert 2 < rows.ratio["irr, memory: 10× the shots / 1×"] < 20


def test_a_mistyped_benchmark_gets_the_near_match(bare_desk):
    reply = bare_desk("speed", "only=weiner")
    assert reply.status == 2
    assert "wiener" in reply.err
