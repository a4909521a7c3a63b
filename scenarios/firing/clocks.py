"""Columns of clock times and dates, as people and spreadsheets write them. Values are exact decimals."""

import re
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from scenarios.firing.numbers import CellError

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
