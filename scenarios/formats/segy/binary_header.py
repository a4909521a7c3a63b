"""The fields of the binary file header, by their first byte in the file."""

from enum import IntEnum

TEXT_HEADER, FILE_HEADER = 3200, 3600


class Binary(IntEnum):
    INTERVAL = 3217
    SAMPLES = 3221
    FORMAT = 3225
    UNITS = 3255
    LONG_SAMPLES = 3269
    LONG_INTERVAL = 3273
    BYTE_ORDER = 3297
    REVISION = 3501
    FIXED_LENGTH = 3503
    TEXT_HEADERS = 3505
    TRACE_HEADERS = 3507
    TRACES = 3513
    FIRST_TRACE = 3521
    TRAILERS = 3529


def is_revision_2(header: bytes) -> bool:
    """Little-endian writers disagree on which of the two bytes is the major number."""
    return sorted(header[Binary.REVISION - 1 : Binary.REVISION + 1]) in ([0, 2], [1, 2])
