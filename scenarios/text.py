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
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# Bytes that are not UTF-8, as Python escapes them, to Windows-1252. Its five unused bytes stand for themselves.
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def read_text(path: str | Path) -> str:
    """The text of a UTF-8, UTF-16, UTF-32 or Windows-1252 file, with no byte-order mark and \\n ending each line."""
    path = existing_file(path)
    size = path.stat().st_size
    require(size <= MAX_TEXT_BYTES, f"{path} has {size / 1e6:,.0f} MB, too many for a text file; is it the right one?")
    raw = path.read_bytes()
    require(
        not raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")), f"{path} is a workbook or an archive; save it as text"
    )
    try:
        text = _decoded(raw, "strict")
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is damaged {error.encoding.upper()} text; save it again as UTF-8") from None
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{path} is not a text file, or is damaged: line {line} has the control character {ord(control[0]):#04x}; "
            "save it as plain UTF-8 text"
        )
    return text


def opening_text(path: Path) -> str:
    """The start of any file, as far as it reads as text. It serves to tell formats apart."""
    with path.open("rb") as file:
        return _decoded(file.read(1 << 18), "replace")


def _decoded(raw: bytes, errors: str) -> str:
    if wide := _wide_encoding(raw):
        text = raw.decode(wide, errors)
    else:
        text = raw.decode("utf-8", "surrogateescape")
        if strays := len(text) - len(raw.decode("utf-8", "ignore")):
            # A UTF-8 file that was edited in Windows has a few stray bytes; a Windows file has little else.
            accents = len(text) - len(raw.decode("ascii", "ignore")) - strays
            text = (text if accents >= strays else raw.decode("ascii", "surrogateescape")).translate(_WINDOWS)
    # Joined files carry a mark at each join, DOS ends a file with Ctrl-Z, and a terminal's log keeps its colours.
    text = _COLOUR.sub("", text.replace("\ufeff", "").rstrip("\x1a\x00"))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Unmarked UTF-16 of mostly ASCII text has a zero in every other byte.
    even, odd = raw[0:4096:2], raw[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def in_natural_order(name: str) -> str:
    """A key that sorts node9 before node10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)
