import sys

import numpy as np

if __name__ == "__main__":
    given = np.load(sys.argv[-2])
    assert {"blended", "times", "dt", "source_xy", "receiver_xy", "vessel"} <= set(given)
    np.savez(sys.argv[-1], data=given["gain"] * given["pseudo_deblended"])
else:
    from methods.program import Program

    method = Program(command=(sys.executable, __file__), parameters={"gain": 0.5}, search={"gain": [0.5, 1.0]})
