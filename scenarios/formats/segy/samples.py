"""SEG-Y's sample formats, and what the samples themselves show of theirs.

segyio is not used: it misreads IBM floats that are not normalised, and has no 3-byte integers.
"""

import numpy as np

from scenarios.formats.contract import Endian
from scenarios.survey import Array

IBM, IEEE = 1, 5
FLOATS = IBM, IEEE, 6
# Format code: NumPy's kind, bytes a sample, and name.
SAMPLE_FORMATS = {
    IBM: ("u", 4, "IBM float"),
    IEEE: ("f", 4, "IEEE float"),
    6: ("f", 8, "IEEE double"),
    **{code: ("i", size, f"{8 * size}-bit integer") for code, size in {8: 1, 3: 2, 7: 3, 2: 4, 9: 8}.items()},
    **{code: ("u", size, f"{8 * size}-bit unsigned") for code, size in {16: 1, 11: 2, 15: 3, 10: 4, 12: 8}.items()},
}
ORDER: dict[Endian, str] = {"big": ">", "little": "<"}

# An IBM float is ± fraction / 2²⁴ × 16^(exponent − 64). This is all but the fraction, for each value of the top byte.
_IBM_SIZES = np.minimum(16.0 ** (np.arange(128) - 70), float(np.finfo(np.float32).max))
_IBM_SCALES = np.concatenate([_IBM_SIZES, -_IBM_SIZES]).astype(np.float32)
# Different values that it takes to overrule a header.
_LEAST_EVIDENCE = 300


def decode(raw: Array, code: int, endian: Endian) -> Array:
    """(traces, bytes) to (traces, samples), in the type that is nearest."""
    kind, size, _ = SAMPLE_FORMATS[code]
    if size == 3:
        triples = raw.reshape(len(raw), -1, 3)[..., :: 1 if endian == "big" else -1]
        return np.pad(triples, [(0, 0), (0, 0), (0, 1)]).copy().view(f">{kind}4")[..., 0] >> 8
    values = raw.view(f"{ORDER[endian]}{kind}{size}")
    return _from_ibm(values.astype(np.uint32)) if code == IBM else values


def encode(traces: Array, code: int, endian: Endian) -> Array:
    """(traces, samples) to (traces, bytes) of IBM or IEEE floats."""
    words = np.ascontiguousarray(traces, np.float32).view(np.uint32)
    if code == IBM:
        exponent = (words >> 23) & 0xFF
        fraction = ((words & 0x7FFFFF) | 0x800000) >> ((258 - exponent) & 3)
        words = ((words & 0x80000000) | ((exponent + 133) >> 2 << 24) | fraction) * (exponent > 0)
    return words.astype(f"{ORDER[endian]}u4").view(np.uint8)


def scrambled(words: Array) -> float:
    """The share of (traces, samples) 4-byte floats whose size is absurd, or far from their neighbour's."""
    exponent = ((words >> 23) & 0xFF).astype(int)
    sounding = words << 1 != 0
    absurd = (exponent == 0) | (exponent == 0xFF)
    absurd[:, 1:] |= (np.abs(np.diff(exponent)) > 24) & sounding[:, :-1]
    return float(absurd[sounding].mean()) if sounding.any() else 0.0


def true_floats(words: Array, code: int) -> int:
    """IBM or IEEE: what (traces, samples) 4-byte words that are labelled as `code` hold.

    The first hexadecimal digit of a normalised IBM fraction is never 0, and is 8 or more in a quarter of the
    samples. In IEEE floats the same bits are 0 in about one sample of twelve, and 8 or more in half. IBM floats that
    are not normalised could look like either; the wrong reading then adds harmonics, which seismic data lack.
    """
    values = np.unique(words[words & 0xFFFFFF != 0])
    if len(values) < _LEAST_EVIDENCE or not np.isfinite(words.view(np.float32)).all():
        return code
    digit = (values >> 20) & 0xF
    if (digit == 0).any() == (code == IEEE):
        return code
    with np.errstate(over="ignore"):
        as_ibm, as_ieee = _roughness(_from_ibm(words)), _roughness(words.view(np.float32))
    if code == IEEE:
        return IBM if len(np.unique((values >> 24) & 0x7F)) > 1 and (digit == 1).mean() > 0.15 else IEEE
    if min(as_ibm, as_ieee) < 0.7 * max(as_ibm, as_ieee):
        return IBM if as_ibm < as_ieee else IEEE
    return IEEE if (digit == 0).mean() > 0.02 and (digit >= 8).mean() > 0.35 else IBM


def _from_ibm(words: Array) -> Array:
    values = (words & 0xFFFFFF).view(np.int32).astype(np.float32)
    values *= _IBM_SCALES.take(words >> 24, mode="wrap")
    return values


def _roughness(traces: Array) -> float:
    """The mean share of a trace's energy that is near Nyquist."""
    traces = np.nan_to_num(traces[traces.any(axis=1)]).astype(float)
    shares = np.square(np.diff(traces, 4)).sum(axis=1) / np.square(traces).sum(axis=1)
    return float(shares.mean()) if len(shares) else 0.0
