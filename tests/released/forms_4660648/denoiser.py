import numpy as np
from scipy import fft


def denoise(gather, sigma, level: float = 3.0):
    spectrum = fft.fft2(gather, norm="ortho")
    return fft.ifft2(spectrum * (np.abs(spectrum) > level * sigma), norm="ortho").real
