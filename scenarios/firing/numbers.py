"""Columns of numbers, as people and spreadsheets write them. Values are exact decimals."""

import re
from collections.abc import Sequence
from decimal import Decimal

UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), Decimal(1)),
    **dict.fromkeys(
        ("ms", "msec", "msecs", "milli", "millis", "millisec", "millisecond", "milliseconds"), Decimal("1e-3")
    ),
    **dict.fromkeys(
        ("us", "μs", "usec", "usecs", "micro", "micros", "microsec", "microsecond", "microseconds"), Decimal("1e-6")
    ),
    **dict.fromkeys(("ns", "nsec", "nanos", "nanosec", "nanosecond", "nanoseconds"), Decimal("1e-9")),
}
# Accountants, and some spreadsheet formats, write -1.5 as (1.5) or 1.5-.
_NEGATIVE = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]+)-")


class CellError(ValueError):
    """What is wrong with the value in one row of a column, counted from 0."""

    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


def readings(cells: Sequence[str]) -> dict[str, list[Decimal]]:
    """The column's values under each decimal mark, '.' or ',', that fits all of it. At least one does."""
    cells = [f"-{minus[1] or minus[2]}" if (minus := _NEGATIVE.fullmatch(cell)) else cell for cell in cells]
    found, failed = {}, []
    for mark, grouping in (".,", ",."):
        whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+)"
        pattern = re.compile(rf"[+-]?(?=[{mark}]?\d){whole}(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,2}})?")
        misfits = [row for row, cell in enumerate(cells) if len(cell) > 60 or not pattern.fullmatch(cell)]
        if misfits:
            failed.append(misfits)
        else:
            plain = str.maketrans(mark, ".", f"{grouping} '’")
            found[mark] = [Decimal(cell.translate(plain)) for cell in cells]
    if found:
        return found
    if neither := set(failed[0]) & set(failed[1]):
        raise CellError(min(neither), "is not a number")
    raise CellError(min(failed, key=len)[0], "has another decimal mark than other rows; use one throughout")


def whole_numbers(cells: Sequence[str]) -> list[int]:
    options = readings(cells)
    for values in options.values():
        if all(value == value.to_integral_value() and abs(value) < 2**31 for value in values):
            return [int(value) for value in values]
    values = next(iter(options.values()))
    row = next(row for row, value in enumerate(values) if value != value.to_integral_value() or abs(value) >= 2**31)
    raise CellError(row, "is not a whole number of at most 9 digits")


def without_unit(cells: Sequence[str], unit: Decimal | None) -> tuple[list[str], Decimal | None]:
    """Cells such as '1540 ms' as bare numbers, and the unit that they share with the column's name, if any has one."""
    bare = []
    for row, cell in enumerate(cells):
        number = cell.rstrip("abcdefghijklmnopqrstuvwxyzμ")
        own = UNITS.get(cell[len(number) :]) if number else None
        if own and unit and own != unit:
            raise CellError(row, "has another unit than its column; use one throughout")
        unit = own or unit
        bare.append(number.rstrip() if own else cell)
    return bare, unit


def seconds(cells: Sequence[str], unit: Decimal, separator: str) -> list[Decimal]:
    """A column of numbers in `unit` seconds. Refuses 1,540 where it may as well mean 1540 as 1.54."""
    options = readings(cells)
    values = next(iter(options.values()))
    if len(options) == 2 and options["."] != options[","]:
        row = next(row for row, cell in enumerate(cells) if options["."][row] != options[","][row])
        mark = "." if "." in cells[row] else ","
        values = options[mark]
        marked = all(mark in cell or not value for cell, value in zip(cells, values, strict=True))
        usual = mark == "." and separator != ";"
        if not ((marked or usual) if unit == 1 else (marked and usual)):
            raise CellError(row, f"may have a decimal or a thousands '{mark}'; write it without thousands marks")
    for row, value in enumerate(values):
        if abs(value * unit) > 1e6 and unit.scaleb(int(value.as_tuple().exponent)) > 1:
            raise CellError(row, "has lost its last digits, as spreadsheets do; save the column with all of them")
        if abs(value) > 1e19:
            raise CellError(row, "is too large to be a time")
    return [value * unit for value in values]
