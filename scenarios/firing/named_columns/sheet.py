"""The cells under a table's header, by the role of their column."""

import logging
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from scenarios.errors import InputError, require
from scenarios.firing.named_columns.names import find_columns, plain_name
from scenarios.firing.numbers import UNITS, CellError

Value = TypeVar("Value")

# A spreadsheet's #N/A, #REF! or #### is a damaged shot, and skipping it would pass for a shot that was not fired.
COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/[AV]|NV\b|#+\s*[,;\t|])")
_RULE = re.compile(r"[-=:+ ]*[-=]{3}[-=:+ ]*")
_SUMMARY = re.compile(r"(?:grand)?totals?|sum|mean|average|count|end|eof")

_log = logging.getLogger(__name__)


class Sheet:
    """The rows that list shots. Comments, rules, repeated headers, a row of units and totals are passed over.

    Attributes:
        lines: each row's line in the file.
        separator: of a text file's columns, which hints at its decimal mark.
    """

    def __init__(
        self, path: Path, top: int, header: list[str], rows: Iterable[tuple[int, list[str]]], separator: str = ","
    ) -> None:
        self.path, self.separator, self._top, self._header = path, separator, top, header
        self._columns = find_columns(header)
        kept = [
            (line, row)
            for line, row in rows
            if row and row != header and not COMMENT.match(",".join(row)) and not _RULE.fullmatch("".join(row)[:400])
        ]
        self._units = kept.pop(0)[1] if kept and self._is_units(kept[0][1]) else []
        while kept and not self._cell(kept[-1][1], "shot").isdigit() and _is_summary(kept[-1][1]):
            _log.warning("%s, line %d is a summary and not a shot, so it is passed over", path, kept.pop()[0])
        require(kept, f"{path} lists no shots under its header")
        self.lines, self._rows = [line for line, _ in kept], [row for _, row in kept]

    def __contains__(self, role: str) -> bool:
        """A column that is empty throughout is as good as absent."""
        return any(any(row[column : column + 1]) for column in self._columns.get(role, ()) for row in self._rows)

    def __getitem__(self, role: str) -> list[str]:
        column = self._column(role)
        return [row[column] if column < len(row) else "" for row in self._rows]

    def names(self, role: str) -> bool:
        return role in self._columns

    def name(self, role: str) -> str:
        return self._header[self._column(role)]

    def unit_name(self, role: str) -> str:
        """What the row of units has under the column, in plain letters."""
        return plain_name(self._cell(self._units, role))

    def parse(self, role: str, convert: Callable[[list[str]], Value]) -> Value:
        cells = self[role]
        if "" in cells:
            line = self.lines[cells.index("")]
            raise InputError(f"{self.path}, line {line}: the {role} is empty; fill it in, or delete a shot not fired")
        with self.blaming(role):
            return convert(cells)

    @contextmanager
    def blaming(self, role: str) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            line, cell = self.lines[error.row], self[role][error.row][:60]
            raise InputError(f"{self.path}, line {line}: the {role} '{cell}' {error}") from None

    def _column(self, role: str) -> int:
        found = self._columns[role]
        names = " and ".join(f"'{self._header[column]}'" for column in found)
        require(len(found) == 1, f"{self.path}, line {self._top}: {names} could each be the {role}; keep only one")
        return found[0]

    def _cell(self, row: list[str], role: str) -> str:
        return "".join(row[self._column(role) :][:1])

    def _is_units(self, row: list[str]) -> bool:
        """A row with no digit, where the time's cell is blank or says how times are written."""
        times = [column for role, found in self._columns.items() if role != "shot" for column in found[:1]]
        words = [plain_name("".join(row[column : column + 1])) for column in times]
        return not re.search(r"\d|#[A-Z]", "".join(row)) and any(
            word in UNITS or re.fullmatch("[ymdhsf]*(?:utc|gmt|gps)?", word) for word in words
        )


def trimmed(row: Sequence[str]) -> list[str]:
    """In plain characters, without padding, the marks that make a spreadsheet keep text, and empty cells at the end."""
    plain = (cell if cell.isascii() else _plain(cell) for cell in row)
    cells = [cell.strip().removeprefix("=").strip("'\"").strip() for cell in plain]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _plain(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u200b", "")


def _is_summary(row: list[str]) -> bool:
    return any(_SUMMARY.fullmatch(plain_name(cell)) for cell in (next(filter(None, row), ""), row[-1]))
