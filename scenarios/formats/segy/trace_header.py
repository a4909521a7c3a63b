"""The fields of a SEG-Y or SU trace header, by their first byte."""

import difflib
from enum import IntEnum
from functools import cache

from scenarios.errors import InputError

TRACE_HEADER = 240


class Field(IntEnum):
    """Those that are used here. Past 240 they lie in revision 2's Trace Header Extension 1."""

    IN_LINE = 1
    IN_FILE = 5
    RECORD = 9
    CHANNEL = 13
    SOURCE_POINT = 17
    ENSEMBLE = 21
    IN_ENSEMBLE = 25
    KIND = 29
    OFFSET = 37
    COORDINATE_SCALAR = 71
    SOURCE_X = 73
    SOURCE_Y = 77
    GROUP_X = 81
    GROUP_Y = 85
    COORDINATE_UNITS = 89
    LAG_A = 105
    LAG_B = 107
    DELAY = 109
    SAMPLES = 115
    INTERVAL = 117
    YEAR = 157
    DAY = 159
    HOUR = 161
    MINUTE = 163
    SECOND = 165
    WEIGHTING = 169
    INLINE = 189
    CROSSLINE = 193
    SHOT_POINT = 197
    SHOT_POINT_SCALAR = 201
    TIME_SCALAR = 215
    LONG_RECORD = TRACE_HEADER + 17
    LONG_SOURCE_X = TRACE_HEADER + 97
    LONG_SAMPLES = TRACE_HEADER + 137
    NANOSECOND = TRACE_HEADER + 141
    CABLE = TRACE_HEADER + 153


_FOUR_BYTES = (*range(1, 29, 4), *range(37, 69, 4), *range(73, 89, 4), *range(181, 201, 4), 205, 219, 225, 233, 237)
# The size of every field of the standard header.
WIDTHS = {byte: 4 if byte in _FOUR_BYTES else 2 for byte in range(1, TRACE_HEADER, 2) if byte - 2 not in _FOUR_BYTES}


def header_byte(name: str | int) -> int:
    """The first byte of the trace header field that a user names."""
    key, fields = str(name).lower(), _names()
    if key not in fields:
        near = " or ".join(difflib.get_close_matches(key, fields)) or "FieldRecord, fldr or 9"
        raise InputError(f"'{name}' is not a trace header field; give a segyio name, SU name or first byte: {near}")
    return fields[key]


def field_name(byte: int) -> str:
    """As `header_byte` takes it."""
    import segyio

    names = (name for name, first in segyio.tracefield.keys.items() if first == byte)
    return next(names, f"byte {byte - TRACE_HEADER} of the second trace header")


@cache
def _names() -> dict[str, int]:
    import segyio

    names = {name.lower(): byte for name, byte in segyio.tracefield.keys.items()}
    names |= {name: byte for name, byte in vars(segyio.su.words).items() if type(byte) is int and byte in WIDTHS}
    return names | {str(byte): byte for byte in WIDTHS}
