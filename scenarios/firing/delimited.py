"""Firing tables as delimited text, such as CSV."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from scenarios.errors import InputError, require
from scenarios.firing.named_columns import table_of_sheet
from scenarios.firing.named_columns.names import NO_HEADER, TITLE_ROWS, find_columns
from scenarios.firing.named_columns.sheet import COMMENT, Sheet, trimmed
from scenarios.firing.table import FiringTable
from scenarios.text import read_text

_SEPARATORS = ",;\t| "
_FIXES = {",": "with decimal commas, separate the columns by semicolons", " ": "separate them by commas"}


def read(path: Path) -> FiringTable:
    text = re.sub("[\u00a0\u2009\u202f]", " ", read_text(path))
    # A table copied from a README or a chat comes with its code fence.
    lines = ["" if line.startswith("```") else line for line in text.split("\n")]
    top, separator, header = _find_header(path, lines)
    return table_of_sheet(Sheet(path, top, header, _checked(path, lines, top, separator, header), separator))


def _find_header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """The first line that names a shot and a time column, its separator and its cells."""
    found = []
    for number, line in enumerate(lines[:TITLE_ROWS], 1):
        headers = ((separator, _split(line[:10_000].lstrip("#"), separator)) for separator in _SEPARATORS)
        if named := next((pair for pair in headers if find_columns(pair[1])), None):
            found.append((number, *named))
    # A title such as "Shot times" also has the two words, so take the header that numbers follow.
    for (number, separator, header), following in zip(found, [*found[1:], None], strict=False):
        column = find_columns(header)["shot"][0]
        rows = (_split(line[:10_000], separator) for line in lines[number : following and following[0] - 1])
        if following is None or any(re.fullmatch(r"[\d.,]+", "".join(row[column : column + 1])) for row in rows):
            return number, separator, header
    start = next((line.strip()[:60] for line in lines if line.strip()), "")
    raise InputError(f"{path} has no header naming a shot column and a time column (it starts '{start}'); {NO_HEADER}")


def _checked(
    path: Path, lines: list[str], top: int, separator: str, header: list[str]
) -> Iterator[tuple[int, list[str]]]:
    for line, row in _rows(path, ["" if COMMENT.match(line) else line for line in lines[top:]], top, separator):
        if separator == " " and len(row) > len(header):
            row = _with_stamps_joined(row)
        # Between spaces an empty cell cannot be seen, so a short row of numbers cannot be placed.
        short = separator == " " and len(row) < len(header) and re.search(r"\d", "".join(row))
        require(
            len(row) <= len(header) and not short,
            f"{path}, line {line}: {len(row)} values under {len(header)} column names; "
            + _FIXES.get(separator, "name every column"),
        )
        yield line, row


def _rows(path: Path, lines: list[str], top: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        yield from ((number, _split(line, " ")) for number, line in enumerate(lines, top + 1))
        return
    # A space after a closing quote is harmless, and strict reading would refuse it.
    body = re.sub(rf'" +(?=[{separator}]|$)', '"', "\n".join(lines), flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    line = top + 1
    try:
        for row in reader:
            yield line, trimmed(row)
            line = top + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}; check the quotes") from None


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        # A unit in brackets stays with its name.
        return trimmed(re.findall(r'"[^"]*"|\S+(?: [(\[][\w:./-]+[)\]])?', line))
    return trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def _with_stamps_joined(row: list[str]) -> list[str]:
    """Where no column is named for it, a date stays with its time of day."""
    return re.sub(r"(?<=[-/.]\d\d)\0(?=\d\d?:\d\d:)|(?<=[-/.]\d{4})\0(?=\d\d?:\d\d:)", " ", "\0".join(row)).split("\0")
