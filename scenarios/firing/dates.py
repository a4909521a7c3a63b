"""Columns of dates, and of their parts, as day numbers."""

import calendar
import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from scenarios.firing.numbers import CellError, whole_numbers

UNIX_ZERO = date(1970, 1, 1)
# Spreadsheets count days from 30 December 1899; these numbers cover 1954 to 2119.
SERIAL_OF_1970, SERIALS = 25_569, range(20_000, 80_000)
_FORMS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%Y %j"),
    *("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%Y %b %d"),
    *("%d %m %y", "%m %d %y", "%d %b %y", "%y %m %d"),
)
_MONTHS = {name: number for number, name in enumerate(re.findall("...", "janfebmaraprmayjunjulaugsepoctnovdec"), 1)}
# Dates with no separators: 20240301, 01032024, 2024061 and 240301.
_PACKED = (r"((?:19|20)\d\d)([01]\d)(\d\d)", r"(\d\d)(\d\d)(\d{4})", r"(\d{4})(\d{3})", r"(\d\d)(\d\d)(\d\d)")


class Days(NamedTuple):
    """Each row's day, from 0. `doubts` are the days to add, if the day and the month are the other way round."""

    numbers: list[int]
    since: Literal["1970", "new year"] = "1970"
    doubts: tuple[int, ...] = ()


def written_days(dates: Sequence[str], order: str = "") -> Days:
    """Where day and month could be exchanged, only a reading with no idle day is trusted.

    Args:
        order: "dm" or "md", if the column's name says which comes first.
    """
    if all(re.fullmatch(r"\d{1,3}", text) for text in dates):
        return days_of_year([int(text) for text in dates])
    forms = [form for form in _FORMS if not (order and form.startswith(f"%{order[1]} %{order[0]}"))]
    options = [[_day(text, form) for text in dates] for form in forms]
    complete = [[day for day in days if day is not None] for days in options if None not in days]
    if not complete:
        row = min(options, key=lambda days: days.count(None)).index(None)
        raise CellError(row, "has a date that cannot be read; write it as 2024-03-01")
    best = min(complete, key=lambda days: max(days) - min(days))
    alike = [
        days for days in complete if all(day - days[0] == own - best[0] for day, own in zip(days, best, strict=True))
    ]
    if len(alike) < len(complete) and max(best) - min(best) >= len(set(best)):
        row = next(row for row, text in enumerate(dates) if text != dates[0])
        raise CellError(row, "may have the day or the month first; write dates as 2024-03-01")
    return Days(best, doubts=tuple({days[0] - best[0] for days in alike} - {0}))


def calendar_days(years: Sequence[int], months: Sequence[int] | None, days: Sequence[int]) -> Days:
    """From the year and the day of the year or, with `months`, of the month."""
    numbers = []
    for row, (year, day) in enumerate(zip(years, days, strict=True)):
        year += 0 if not 0 <= year < 100 else 2000 if year < 69 else 1900
        try:
            first = date(year, months[row] if months else 1, 1)
        except ValueError:
            raise CellError(row, "is in a year or a month that does not exist") from None
        length = calendar.monthrange(year, first.month)[1] if months else 365 + calendar.isleap(year)
        if not 1 <= day <= length:
            raise CellError(row, f"is not a day of that {'month' if months else 'year'}, which has {length}")
        numbers.append((first - UNIX_ZERO).days + day - 1)
    return Days(numbers)


def days_of_year(days: Sequence[int]) -> Days:
    """From day numbers with no year. They may start again at New Year, or run on past it, as SPS allows."""
    for row, day in enumerate(days):
        if not 0 <= day <= 999:
            raise CellError(row, "is not a day of the year")
    last = max(days)
    gap, before = max(((later - day, day) for day, later in pairwise(sorted(set(days)))), default=(0, 0))
    new_year, new_month = gap > 183 and last <= 366, 28 <= last <= 31 and (last, 1) in pairwise(days)
    length = max(last, 365) if new_year else last if new_month else 0
    return Days([day - 1 + length * (day <= before) for day in days], "new year")


def month_numbers(cells: Sequence[str]) -> list[int]:
    """From numbers, or English names."""
    return whole_numbers([str(_MONTHS.get(cell[:3].lower(), cell)) for cell in cells])


@lru_cache(maxsize=4096)
def _day(text: str, form: str) -> int | None:
    if re.fullmatch(r"\d{5}", text) and int(text) in SERIALS:
        return int(text) - SERIAL_OF_1970
    packed = next(filter(None, (re.fullmatch(pattern, text) for pattern in _PACKED)), None)
    words = packed.groups() if packed else re.findall(r"\d+|[^\W\d_]+", text)
    try:
        return (datetime.strptime(" ".join(words), form).date() - UNIX_ZERO).days
    except ValueError:
        return None
