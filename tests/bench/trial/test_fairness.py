"""A user's method is measured as ours are."""

SLOW_TO_START = """
import os, time
from threadpoolctl import threadpool_info
from methods import Estimate

started = []

def deblend(recording):
    if not started:
        started.append(time.sleep(1.5))
    blas = min(pool["num_threads"] for pool in threadpool_info())
    return Estimate(recording.pseudo_deblended(), {"omp": int(os.environ["OMP_NUM_THREADS"]), "blas": blas})
"""


def test_it_is_warmed_up_and_its_libraries_get_the_threads(desk):
    desk.ok("run", *desk.small, f"method={desk.write('mine.py', SLOW_TO_START)}", "threads=2")
    (row,) = desk.rows().itertuples()
    assert row.seconds < 1.5, "the sleep alone takes that long"
    assert (row.note_omp, row.note_blas) == (2, 2)
