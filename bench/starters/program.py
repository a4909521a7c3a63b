"""A method that is another program: deblend-bench check method=mine.py

The last line says how to start the program. Here that is this very file; for one in Octave, write
method = Program(command=("octave", "separate.m"), format="mat")
"""

import sys

import numpy as np
from scipy.ndimage import median_filter

if __name__ == "__main__":
    given = np.load(sys.argv[-2])
    # (shots, receivers, samples). The file also holds blended, times, dt, source_xy, receiver_xy and the parameters.
    data = median_filter(given["pseudo_deblended"], size=(int(given["shots"]), 1, 1))
    np.savez(sys.argv[-1], data=data)
else:
    from methods.program import Program

    method = Program(command=(sys.executable, __file__), parameters={"shots": 7}, search={"shots": [5, 7, 9, 13]})
