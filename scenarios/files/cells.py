"""Columns of numbers and clock times, as people and spreadsheets write them. Values are exact decimals."""

import re
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

_DAY = 86_400
_CLOCK = re.compile(
    r"(?P<date>.*?)[ T_,]*(?<![\d:])(?P<hour>\d{1,2}):(?P<minute>[0-5]\d):(?P<second>[0-5]\d(?:[.,]\d+)?) ?"
    r"(?P<half>[AP]M)? ?(?P<zone>Z|UTC|GMT)? ?(?:(?P<sign>[+-])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?",
    re.IGNORECASE,
)
_DATES: tuple[str, ...] = (
    "%Y %m %d",
    "%Y%m%d",
    "%d %m %Y",
    "%m %d %Y",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d %Y",
    "%B %d %Y",
    "%Y %j",
)
_DATES += ("%d %m %y", "%m %d %y", "%d %b %y")


class CellError(ValueError):
    """What is wrong with the value in one row of a column, counted from 0."""

    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


def readings(cells: Sequence[str]) -> dict[str, list[Decimal]]:
    """The column's values under each decimal mark, '.' or ',', that fits all of it. At least one does."""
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
    return [value * unit for value in values]


def clock_seconds(cells: Sequence[str]) -> list[Decimal]:
    """Timestamps as seconds since 1970, or times of day as seconds since the first midnight."""
    parts, times = [], []
    for row, cell in enumerate(cells):
        part = _CLOCK.fullmatch(cell)
        if not part or (int(part["hour"]) > (12 if part["half"] else 23) and (part["date"] or part["half"])):
            raise CellError(row, "is not a clock time; write it as 2024-03-01 12:00:01.540 or 12:00:01.540")
        parts.append(part)
        if _form(part) != _form(parts[0]):
            raise CellError(row, "differs from the first row in having a date or a time zone; use one form throughout")
        hour = int(part["hour"]) % 12 + 12 * (part["half"].upper() == "PM") if part["half"] else int(part["hour"])
        ahead = 60 * int(part["zone_hour"] or 0) + int(part["zone_minute"] or 0)
        minutes = 60 * hour + int(part["minute"]) + (ahead if part["sign"] == "-" else -ahead)
        times.append(60 * minutes + Decimal(part["second"].replace(",", ".")))
    if parts[0]["date"]:
        return [time + _DAY * day for time, day in zip(times, _days([part["date"] for part in parts]), strict=True)]
    ordered = sorted(times)
    for before, after in pairwise(ordered):
        # Shots either side of midnight leave most of the day empty between them.
        if after - before > _DAY / 2 and ordered[-1] < _DAY:
            return [time + _DAY * (time <= before) for time in times]
    return times


def _form(part: re.Match[str]) -> tuple[bool, bool]:
    return bool(part["date"]), bool(part["zone"] or part["sign"])


def _days(dates: list[str]) -> list[int]:
    """Days since 1970. Where day and month could be exchanged, only a reading with no idle day is trusted."""
    options = [[_day(date, form) for date in dates] for form in _DATES]
    complete = [[day for day in days if day is not None] for days in options if None not in days]
    if not complete:
        row = min(options, key=lambda days: days.count(None)).index(None)
        raise CellError(row, "has a date that cannot be read; write it as 2024-03-01")
    best = min(complete, key=lambda days: max(days) - min(days))
    spans = {tuple(day - days[0] for day in days) for days in complete}
    if len(spans) > 1 and max(best) - min(best) >= len(set(best)):
        row = next(row for row, date in enumerate(dates) if date != dates[0])
        raise CellError(row, "may have the day or the month first; write dates as 2024-03-01")
    return best


@lru_cache(maxsize=1024)
def _day(date: str, form: str) -> int | None:
    try:
        return (datetime.strptime(re.sub(r"[-/., ]+", " ", date).strip(), form) - datetime(1970, 1, 1)).days
    except ValueError:
        return None
