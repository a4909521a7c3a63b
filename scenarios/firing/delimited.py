"""Firing tables as delimited text, such as CSV."""

import csv
import io
import logging
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

import numpy as np

from scenarios.errors import InputError, require
from scenarios.firing.clocks import clock_seconds
from scenarios.firing.numbers import CellError, seconds, whole_numbers
from scenarios.firing.table import FiringTable
from scenarios.text import read_text

Value = TypeVar("Value")

_UNITS = {
    **dict.fromkeys(("", "s", "sec", "secs", "second", "seconds"), Decimal(1)),
    **dict.fromkeys(("ms", "msec", "millis", "milliseconds"), Decimal("1e-3")),
    **dict.fromkeys(("us", "μs", "usec", "microseconds"), Decimal("1e-6")),
    **dict.fromkeys(("ns", "nanoseconds"), Decimal("1e-9")),
}
_UNIT = "|".join(filter(None, _UNITS))
_TIME = "(?:firing|fire|shot|gps|utc|unix|epoch|clock|date)*(?:time|times|timestamp|t|epoch|utc|clock)(?:utc|iso)?"
# Each column's names, in lower case with only their letters and digits; the earlier pattern wins.
_NAMES = {
    "shot": ("shot", "shot(?:s|id|no|nr|num|number|index)|ffid|fldr|fieldrecord(?:number)?", "shotpoint|sp|record"),
    "time": ("time(?P<unit>s)", f"{_TIME}(?:in)?(?P<unit>{_UNIT})", f"{_TIME}(?P<unit>)", "(?P<unit>seconds|ms)"),
    "source": ("source", "(?:source|vessel)(?:id|no|number|name)?"),
    "date": ("date",),
}
_SEPARATORS = ",;\t| "
# A spreadsheet's #N/A, #REF! or #### is a damaged shot, and skipping it would pass for a shot that was not fired.
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/[AV]|NV\b|#+\s*[,;\t|])")
_TITLE_LINES = 200
_log = logging.getLogger(__name__)


def read_firing_table(path: str | Path) -> FiringTable:
    """Read a table of `shot`, a time and perhaps `source`. docs/own-data.md lists the forms."""
    table = _Table(Path(path))
    shots = np.array(table.parse("shot", whole_numbers))
    unit = None if any(":" in cell for cell in table.cells["time"]) else table.unit
    if unit is None and "date" in table.cells:
        dated = zip(table.cells["date"], table.cells["time"], strict=True)
        table.cells["time"] = [time if re.search(r"\d[ T]\d+:", time) else f"{date} {time}" for date, time in dated]
    times = table.parse("time", lambda cells: seconds(cells, unit, table.separator) if unit else clock_seconds(cells))
    first_lines: dict[int, int] = {}
    for shot, line in zip(shots.tolist(), table.lines, strict=True):
        first = first_lines.setdefault(shot, line)
        require(first == line, f"{path}, line {line}: shot {shot} is a duplicate of line {first}; list each shot once")
    sources = np.array(table.parse("source", _source_numbers)) if "source" in table.cells else None
    origin, order = math.floor(min(times)), np.argsort(shots)
    after = np.array([float(time - origin) for time in times])
    lines = np.array(table.lines)[order]
    return FiringTable(
        Path(path), shots[order], after[order], origin, None if sources is None else sources[order], lines, unit
    )


class _Table:
    """The cells of the columns that matter, by role, with the line of each row."""

    def __init__(self, path: Path) -> None:
        self.path = path
        text = re.sub("[\u00a0\u2009\u202f]", " ", read_text(path)).replace("\u2212", "-").replace("\u200b", "")
        lines = text.split("\n")
        top, self.separator, header = self._find_header(lines)
        columns = {role: found for role in _NAMES if (found := _columns(header, role))}
        for role, found in columns.items():
            names = " and ".join(f"'{header[column]}'" for column in found)
            require(len(found) == 1, f"{path}, line {top}: {names} could each be the {role}; keep only one")
        where = {role: next(iter(found)) for role, found in columns.items()}
        self.unit = _UNITS[columns["time"][where["time"]]["unit"]]
        self.lines: list[int] = []
        self.cells: dict[str, list[str]] = {role: [] for role in where}
        for line, row in self._rows(lines, top):
            if row and row != header and not _COMMENT.match(self.separator.join(row)):
                self._require_width(line, row, header)
                self.lines.append(line)
                for role, column in where.items():
                    self.cells[role].append(row[column] if column < len(row) else "")
        require(self.lines, f"{path} lists no shots under its header")

    def parse(self, role: str, convert: Callable[[list[str]], list[Value]]) -> list[Value]:
        cells = self.cells[role]
        if "" in cells:
            line = self.lines[cells.index("")]
            raise InputError(f"{self.path}, line {line}: the {role} is empty; fill it in, or delete a shot not fired")
        try:
            return convert(cells)
        except CellError as error:
            line, cell = self.lines[error.row], cells[error.row][:60]
            raise InputError(f"{self.path}, line {line}: the {role} '{cell}' {error}") from None

    def _find_header(self, lines: list[str]) -> tuple[int, str, list[str]]:
        """The first line that names a shot and a time column, its separator and its cells."""
        found = []
        for number, line in enumerate(lines[:_TITLE_LINES], 1):
            for separator in _SEPARATORS:
                header = _split(line[:10_000].lstrip("#"), separator)
                if _columns(header, "shot") and _columns(header, "time"):
                    found.append((number, separator, header))
                    break
        # A title such as "Shot times" also has the two words, so take the header that numbers follow.
        for (number, separator, header), following in zip(found, [*found[1:], None], strict=False):
            column = next(iter(_columns(header, "shot")))
            rows = (_split(line[:10_000], separator) for line in lines[number : following and following[0] - 1])
            if following is None or any(re.fullmatch(r"[\d.,]+", "".join(row[column : column + 1])) for row in rows):
                return number, separator, header
        start = next((line.strip()[:60] for line in lines if line.strip()), "")
        raise InputError(
            f"{self.path} has no header naming a shot column and a time column (it starts '{start}'); "
            "put the line shot,time_s above the rows (or time_ms, or timestamp)"
        )

    def _rows(self, lines: list[str], top: int) -> Iterator[tuple[int, list[str]]]:
        if self.separator == " ":
            yield from ((number, _split(line, " ")) for number, line in enumerate(lines[top:], top + 1))
            return
        body = "\n".join("" if _COMMENT.match(line) else line for line in lines[top:])
        # A space after a closing quote is harmless, and strict reading would refuse it.
        body = re.sub(rf'" +(?=[{self.separator}]|$)', '"', body, flags=re.MULTILINE)
        reader = csv.reader(io.StringIO(body), delimiter=self.separator, skipinitialspace=True, strict=True)
        line = top + 1
        try:
            for row in reader:
                yield line, _trimmed(row)
                line = top + reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"{self.path}, line {line}: {error}; check the quotes") from None

    def _require_width(self, line: int, row: list[str], header: list[str]) -> None:
        fixes = {",": "with decimal commas, separate the columns by semicolons", " ": "separate them by commas"}
        require(
            len(row) == len(header) or (len(row) < len(header) and self.separator != " "),
            f"{self.path}, line {line}: {len(row)} values under {len(header)} column names; "
            + fixes.get(self.separator, "name every column"),
        )


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        # A unit in brackets stays with its name, and a time of day with its date.
        return _trimmed(re.findall(r'"[^"]*"|\S+(?: [(\[]\w+[)\]]|(?<=[-/.]\d\d) \d\d:\d\d:\S+)?', line))
    return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def _trimmed(row: list[str]) -> list[str]:
    """Without padding, the marks that make a spreadsheet keep text, and empty cells at the end."""
    cells = [cell.strip().removeprefix("=").strip("'\"").strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _columns(header: list[str], role: str) -> dict[int, re.Match[str]]:
    """The columns whose names fit `role` best."""
    names = [re.sub(r"[\W_]+", "", name.casefold()) for name in header]
    for pattern in _NAMES[role]:
        if found := {column: match for column, name in enumerate(names) if (match := re.fullmatch(pattern, name))}:
            return found
    return {}


def _source_numbers(cells: list[str]) -> list[int]:
    names = (" ".join(unicodedata.normalize("NFKC", cell).casefold().split()).rstrip(".") for cell in cells)
    labels = [re.sub(r"^0*(\d+)(?:[.,]0+)?$", r"\1", name) for name in names]
    ordered = sorted(set(labels), key=lambda label: re.sub(r"\d+", lambda digits: digits[0].zfill(12), label))
    if len(ordered) == len(labels) > 8:
        raise CellError(0, "is one of as many sources as shots; the column must name the vessel, so rename it")
    counts = Counter(labels)
    if min(counts.values()) == 1 and len(labels) > len(counts):
        lone = next(label for label in ordered if counts[label] == 1)
        _log.warning("the source %r fires one shot only; if it is a misspelling, correct the firing table", lone)
    number = {label: position for position, label in enumerate(ordered)}
    return [number[label] for label in labels]
