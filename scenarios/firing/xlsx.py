"""Firing tables in Excel workbooks, read through openpyxl."""

import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, require
from scenarios.firing.clocks import DAY, HOUR
from scenarios.firing.named_columns import table_of_sheet
from scenarios.firing.named_columns.names import NO_HEADER, TITLE_ROWS, find_columns
from scenarios.firing.named_columns.sheet import Sheet, trimmed
from scenarios.firing.table import FiringTable
from scenarios.text import MAX_TEXT_BYTES

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Excel's own limit on rows, and ours on columns.
_ROWS, _COLUMNS = 1_048_576, 256


def recognises(path: Path) -> bool:
    return _mark(path) in (_ZIP, _OLD_OFFICE)


def read(path: Path) -> FiringTable:
    require(_mark(path) == _ZIP, f"{path} is an .xls workbook, or has a password; save it as plain .xlsx or as CSV")
    try:
        _require_small(path)
        sheet = _sheet(path)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each fail in their own ways.
        raise InputError(
            f"{path} is not an .xlsx workbook, or is damaged ({str(error)[:100]}); save it again as .xlsx or as CSV"
        ) from None
    return table_of_sheet(sheet)


def _mark(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def _require_small(path: Path) -> None:
    """zipfile never unpacks more of a member than its stated size, so that size can be trusted."""
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
    require(
        size <= MAX_TEXT_BYTES,
        f"{path} unpacks to {size / 1e6:,.0f} MB, and the limit is {MAX_TEXT_BYTES / 1e6:,.0f} MB; "
        "save the firing table alone, as CSV",
    )


def _sheet(path: Path) -> Sheet:
    import openpyxl

    # openpyxl warns of the styles and extensions that it would not write back.
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        book: Any = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        # openpyxl would round dates to the millisecond. Told that there are none, it gives the stored numbers.
        date_styles, book._date_formats = book._date_formats, set()
        found = [(sheet, *start) for sheet in book.worksheets if (start := _header(_rows(sheet, date_styles)))]
        found = [table for table in found if table[0].sheet_state == "visible"] or found
        require(found, f"{path} has no sheet with a header naming a shot column and a time column; {NO_HEADER}")
        names = " and ".join(f"'{sheet.title}'" for sheet, _, _ in found)
        require(len(found) == 1, f"{path}: the sheets {names} could each be the firing table; hide all but one")
        sheet, top, header = found[0]
        return Sheet(path, top, header, islice(_rows(sheet, date_styles), top, None))


def _header(rows: Iterator[tuple[int, list[str]]]) -> tuple[int, list[str]] | None:
    """The last row that names a shot and a time before any shot is listed."""
    header = None
    for number, row in islice(rows, TITLE_ROWS):
        if find_columns(row):
            header = number, row
        elif header and any(cell[:1].isdigit() for cell in row):
            break
    return header


def _rows(sheet: Any, date_styles: set[int]) -> Iterator[tuple[int, list[str]]]:
    # The size that a sheet states is often wrong.
    sheet.reset_dimensions()
    for number, row in enumerate(islice(sheet.iter_rows(), _ROWS), 1):
        yield number, trimmed([_text(cell, date_styles, sheet.parent.epoch) for cell in row[:_COLUMNS]])


def _text(cell: Any, date_styles: set[int], epoch: datetime) -> str:
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value)
    if cell._style_id in date_styles and 0 <= value < 1e6:
        return _moment(value, epoch)
    # A fourth decimal keeps 1.541 from being taken for a number with a thousands point.
    return str(int(value)) if value == int(value) else f"{Decimal(repr(value)):f}000"


def _moment(days: float, epoch: datetime) -> str:
    """A date and a time of day or, for the first few days of the calendar, hours that may run past 24."""
    if days >= 4:
        return str(epoch + timedelta(days))
    hours, rest = divmod(round(Decimal(days) * DAY, 6), HOUR)
    return f"{hours}:{rest // 60:02}:{rest % 60:09.6f}"
