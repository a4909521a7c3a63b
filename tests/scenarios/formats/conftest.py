"""SEG-Y and SU bytes, laid out from the tables of the standard (revision 2.0) with no library."""

import math
import struct

import numpy as np
import pytest

KINDS = {1: "u4", 2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 9: "i8", 10: "u4", 11: "u2", 12: "u8", 16: "u1"}


def ibm_word(value, zeros):
    """± 0.fraction × 16^(exponent − 64), with `zeros` leading hexadecimal zeros in the fraction."""
    if not value:
        return 0
    exponent = math.floor(math.log2(abs(value)) / 4) + 1 + zeros
    return int(value < 0) << 31 | (exponent + 64) << 24 | round(abs(value) * 16.0 ** (6 - exponent))


def packed(size, fields, order):
    """`fields` are {first byte: (struct code, value)}."""
    raw = bytearray(size)
    for byte, (code, value) in fields.items():
        struct.pack_into(order + code, raw, byte - 1, value)
    return bytes(raw)


@pytest.fixture(scope="session")
def segy_bytes():
    def make(traces, code=5, order=">", binary=(), header=(), extra=None, texts=b"", zeros=0, su=False):
        """`header` and `extra`, the fields of a second trace header, may be functions of the trace's number."""
        count = traces.shape[1] * (traces.shape[1] < 65_536)
        fields = {3217: ("h", 4000), 3221: ("H", count), 3225: ("h", code), **dict(binary)}
        parts = [] if su else [b"\x40" * 3200, packed(3600, fields, order)[3200:], texts]
        for number, trace in enumerate(traces):
            own = header(number) if callable(header) else dict(header)
            parts.append(packed(240, {9: ("i", 1 + number), 115: ("H", count), 117: ("h", 4000), **own}, order))
            if extra is not None:
                parts.append(packed(240, {233: ("8s", b"SEG00001"), **(extra(number) if extra else {})}, order))
            if code in (7, 15):
                parts += [int(v).to_bytes(3, "big" if order == ">" else "little", signed=code == 7) for v in trace]
            else:
                values = [ibm_word(value, zeros) for value in trace.tolist()] if code == 1 else trace
                parts.append(np.array(values).astype(order + KINDS[code]).tobytes())
        return b"".join(parts)

    return make
