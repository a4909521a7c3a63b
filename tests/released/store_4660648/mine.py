import numpy as np
from scipy.ndimage import median_filter


def deblend(recording, shots: int = 7) -> np.ndarray:
    return median_filter(recording.pseudo_deblended(), size=(shots, 1, 1))
