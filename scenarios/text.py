"""Text files as people save them."""

import codecs
import re
from pathlib import Path

from scenarios.errors import InputError, require
from scenarios.paths import existing_file

MAX_TEXT_BYTES = 200_000_000
# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def read_text(path: str | Path) -> str:
    """The text of a UTF-8, UTF-16, UTF-32 or Windows-1252 file, with no byte-order mark and \\n ending each line."""
    path = existing_file(path)
    size = path.stat().st_size
    require(size <= MAX_TEXT_BYTES, f"{path} has {size / 1e6:,.0f} MB, too many for a text file; is it the right one?")
    raw = path.read_bytes()
    require(
        not raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")), f"{path} is a workbook or an archive; save it as text"
    )
    for encoding in _encodings(raw):
        try:
            # Joined files carry a mark at each join, and DOS ends a file with Ctrl-Z.
            text = raw.decode(encoding).replace("\ufeff", "").rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
        if not _CONTROL.search(text):
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path} is not a text file in a known encoding; save it as UTF-8")


def _encodings(raw: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return (encoding,)
    # Unmarked UTF-16 of mostly ASCII text has a zero in every other byte.
    even, odd = raw[0:4096:2], raw[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return (encoding,)
    return "utf-8", "cp1252"
