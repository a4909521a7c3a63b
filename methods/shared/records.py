"""Blending as a phase shift per frequency, where the shots fall into separate records."""

import numpy as np
from scipy import fft

from methods.contract import NotApplicable
from scenarios import Recording
from scenarios.blending import TAPS
from scenarios.survey import Array

# A run of overlapping shots longer than this many shot records is continuous shooting.
_LONGEST_RECORD = 4


class RecordSpectra:
    """B_k(ω) = Σ_{s in record k} exp(−iω delay_s) D_s(ω), for every receiver.

    Attributes:
        record: (shots,), the record that holds each shot; 0 for one that was not fired.
        delays: (shots,) seconds from the start of its record; NaN for a shot that was not fired.
        frequencies: hertz.
        recorded: how many samples of one receiver the records hold in all.
        spectra: (frequencies, records, receivers) in complex64.
    """

    def __init__(self, recording: Recording) -> None:
        blending = recording.blending
        if blending.recorded is not None:
            raise NotApplicable("needs whole records, and parts of this one were not recorded")
        self.samples = blending.samples
        order = np.flatnonzero(blending.fired)[np.argsort(blending.start[blending.fired], kind="stable")]
        start = blending.start[order]
        opens = np.r_[True, np.diff(start) >= self.samples]
        first, last = start[opens], start[np.r_[opens[1:], True]] + self.samples
        if (last - first).max() > _LONGEST_RECORD * self.samples:
            raise NotApplicable("needs separate records (scenario dithered or groups), not continuous shooting")
        # Keep the delay filter's tails, as far as the silence between two records allows.
        margin = np.clip((first[1:] - last[:-1]) // 2, 0, TAPS // 2)
        first = np.maximum(first - np.r_[TAPS // 2, margin], 0)
        last = np.minimum(last + np.r_[margin, TAPS // 2], blending.length)
        self.record = np.zeros(len(blending.times), int)
        self.record[order] = np.cumsum(opens) - 1
        self.delays = blending.times - first[self.record] * blending.dt
        self.size = fft.next_fast_len(max(int((last - first).max()), self.samples), real=True)
        self.recorded = int((last - first).sum())
        self.frequencies = fft.rfftfreq(self.size, blending.dt)
        self.spectra = np.empty((len(self.frequencies), len(first), len(recording.blended)), np.complex64)
        for record, (begin, end) in enumerate(zip(first, last, strict=True)):
            self.spectra[:, record] = fft.rfft(recording.blended[:, begin:end], self.size).T

    def phases(self, frequency: float | Array) -> Array:
        """(..., shots) factors exp(−iω delay) at `frequency` (...) hertz; zero for a shot that was not fired."""
        return np.nan_to_num(np.exp(-2j * np.pi * np.multiply.outer(frequency, self.delays))).astype(np.complex64)

    def to_time(self, slices: Array) -> Array:
        """(frequencies, shots, receivers) to (shots, receivers, samples). Frequencies left off the end are zero."""
        data = np.empty((*slices.shape[1:], self.samples), np.float32)
        for shot, traces in enumerate(data):
            traces[:] = fft.irfft(slices[:, shot].T, self.size)[:, : self.samples]
        return data
