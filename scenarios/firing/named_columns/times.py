"""A table's firing times, from whichever columns hold them."""

import logging
import re
from decimal import Decimal
from functools import partial
from itertools import pairwise
from statistics import median
from typing import Literal

from scenarios.errors import InputError, require
from scenarios.firing.clocks import (
    DAY,
    HOUR,
    UNIX_TIMES,
    ClockReading,
    TableClock,
    clock_readings,
    elapsed,
    part_readings,
    wraps,
)
from scenarios.firing.dates import (
    SERIAL_OF_1970,
    SERIALS,
    Days,
    calendar_days,
    days_of_year,
    month_numbers,
    written_days,
)
from scenarios.firing.named_columns.names import FRACTIONS, named_unit, names_cycle, plain_name
from scenarios.firing.named_columns.sheet import Sheet
from scenarios.firing.numbers import UNITS, seconds, whole_numbers, without_unit

_SECOND = Decimal(1)
_WEEK = 7 * DAY
_HHMMSS = re.compile(r"(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d|60)(?:[.,]\d+)?")
_STAMP = re.compile(r".*:|(?:19|20)\d{12}(?!\d)|.*\d[T_]\d{6}|\d\d?\.\d\d\.\d\d|\S*\d\d \d\d\.?\d\d\.?\d\d")

_log = logging.getLogger(__name__)


def firing_times(sheet: Sheet, shots: list[int]) -> tuple[list[Decimal], TableClock, Decimal | None]:
    """Elapsed seconds, their clock, and the unit of the time column; None for clock times."""
    if not sheet.names("time") and ("hour" in sheet or "minute" in sheet) and sheet.names("second"):
        missing = " and no ".join(role for role in ("hour", "minute") if not sheet.names(role))
        require(not missing, f"{sheet.path} has parts of a clock time, but no {missing} column; add it")
        hours, minutes = sheet.parse("hour", whole_numbers), sheet.parse("minute", whole_numbers)
        secs = sheet.parse("second", lambda texts: seconds(texts, _SECOND, sheet.separator))
        with sheet.blaming("second"):
            readings = part_readings(hours, minutes, secs)
        return *_on_clock(sheet, "second", readings), None
    role = next(role for role in ("time", "second", *FRACTIONS, "date") if sheet.names(role))
    if (stamps := _clock_texts(sheet, role)) is not None:
        return *_on_clock(sheet, role, sheet.parse(role, lambda _: clock_readings(stamps))), None
    require(role != "date", f"{sheet.path} has dates but no times; add a column named time")
    unit = named_unit(sheet.name(role)) if role == "time" else UNITS.get(role)
    texts, unit = sheet.parse(role, lambda texts: without_unit(texts, unit or UNITS.get(sheet.unit_name(role))))
    with sheet.blaming(role):
        values = seconds(texts, unit or _SECOND, sheet.separator)
    if unit is None and _are_days(values):
        _log.warning("%s: the times are read as days, which is how spreadsheets keep them", sheet.path)
        zero = SERIAL_OF_1970 if int(values[0]) in SERIALS else 0
        readings = [ClockReading(round(value % 1 * DAY, 6)) for value in values]
        if max(values) < 1:
            return *_on_clock(sheet, role, readings), None
        return *elapsed(readings, Days([int(value) - zero for value in values], "1970" if zero else "new year")), None
    if unit is None:
        unit = next((unit for unit in FRACTIONS.values() if _are_unix([value * unit for value in values])), _SECOND)
        values = [value * unit for value in values]
    return *_counted(sheet, role, _with_fractions(sheet, role, values) if unit == 1 else values, shots), unit


def _clock_texts(sheet: Sheet, role: str) -> list[str] | None:
    """The column's cells if they are clock times, and None if they are numbers."""
    texts, name = sheet[role], plain_name(sheet.name(role)) + sheet.unit_name(role)
    if any(_STAMP.match(text) for text in texts):
        return texts
    # A spreadsheet drops the leading zeros of 072440.5.
    padded = [re.sub(r"^\d+", lambda digits: digits[0].zfill(6), text) for text in texts]
    if "mmss" in name:
        return padded
    if role != "time" or named_unit(sheet.name(role)) or names_cycle(name) or sheet.unit_name(role) in UNITS:
        return None
    if not all(_HHMMSS.fullmatch(text) for text in texts):
        return None
    # Counted seconds would not leave out 60 to 99 of every hundred, nor need a date.
    if "date" in sheet or "day" in sheet or (len(texts) >= 8 and len({text[:4] for text in texts}) > 1):
        _log.warning("%s: the times are read as hhmmss; if they are seconds, name the column time_s", sheet.path)
        return texts
    return None


def _on_clock(sheet: Sheet, role: str, readings: list[ClockReading]) -> tuple[list[Decimal], TableClock]:
    secs = _with_fractions(sheet, role, [reading.second for reading in readings])
    zone = readings[0].zone or _named_zone(sheet, role)
    readings = [reading._replace(second=second, zone=zone) for reading, second in zip(readings, secs, strict=True)]
    if readings[0].date:
        with sheet.blaming(role):
            return elapsed(readings, written_days([reading.date for reading in readings], _order(sheet, role)))
    days = _days(sheet)
    if days and len(set(days.numbers)) == 1 and any(later := wraps(secs, DAY)) and later[0] < later[-1]:
        _log.warning("%s: the times pass midnight and the date stays; it is taken as the first shot's", sheet.path)
        days = days._replace(numbers=[days.numbers[0] + count for count in later])
    with sheet.blaming(role):
        times, clock = elapsed(readings, days)
    falls = [row for row, (time, following) in enumerate(pairwise(times), 1) if following < time - HOUR]
    if not days and "source" not in sheet and 0 < len(falls) < len(times) / 10:
        line = sheet.lines[falls[0]]
        _log.warning(
            "%s, line %d: the time of day falls back; if it is another day, add a date column", sheet.path, line
        )
    return times, clock


def _counted(sheet: Sheet, role: str, values: list[Decimal], shots: list[int]) -> tuple[list[Decimal], TableClock]:
    """Numbers of seconds: since 1970, since midnight or the start of the week, or since any other moment."""
    zone, named = _named_zone(sheet, role), names_cycle(sheet.name(role))
    if _are_unix(values) and zone != "GPS":
        return elapsed([ClockReading(value, zone=zone) for value in values], Days([0] * len(values)))
    if min(values) < 0:
        return values, TableClock()
    daily = max(values) < DAY + 1 and not re.search("week|[st]ow", plain_name(sheet.name(role)))
    readings = [ClockReading(value, value >= DAY, zone=zone) for value in values]
    if daily and named:
        return _on_clock(sheet, role, readings)
    if daily and (days := _changing_days(sheet)):
        dated = [value for _, value in sorted(zip(days.numbers, values, strict=True))]
        if dated != sorted(dated):
            return _on_clock(sheet, role, readings)
        _log.warning(
            "%s: the seconds rise from one date to the next, so the dates are not added; if they count from each "
            "midnight, name the column seconds_of_day",
            sheet.path,
        )
        return values, TableClock()
    steps = [later - time for (_, time), (_, later) in pairwise(sorted(zip(shots, values, strict=True)))]
    counts = wraps(values, DAY if daily else _WEEK)
    if not any(counts) or (not named and min(steps) > -HOUR and median(steps) > 0):
        return values, TableClock()
    _log.warning(
        "%s: the seconds start again from 0, which is taken as %s",
        sheet.path,
        "midnight" if daily else "midnight at the end of a GPS week",
    )
    if daily:
        return _on_clock(sheet, role, readings)
    return [value + _WEEK * count for value, count in zip(values, counts, strict=True)], TableClock()


def _with_fractions(sheet: Sheet, role: str, secs: list[Decimal]) -> list[Decimal]:
    """Add columns of milli-, micro- and nanoseconds, unless the seconds have their fraction already."""
    if any(second % 1 for second in secs):
        return secs
    fractions, coarser = [Decimal(0)] * len(secs), _SECOND
    for part, unit in FRACTIONS.items():
        if part == role or part not in sheet:
            continue
        values = sheet.parse(part, partial(seconds, unit=unit, separator=sheet.separator))
        beyond = [row for row, value in enumerate(values) if not 0 <= value <= 1]
        if beyond:
            raise InputError(
                f"{sheet.path}, line {sheet.lines[beyond[0]]}: the {part} is not a fraction of the whole second beside "
                "it; keep only one of the two columns"
            )
        # A finer column counts on from the one before it, or else holds the whole fraction again.
        adds = max(values) < coarser and not any(fraction % coarser for fraction in fractions)
        fractions = [value + adds * fraction for value, fraction in zip(values, fractions, strict=True)]
        coarser = unit
    return [second + fraction for second, fraction in zip(secs, fractions, strict=True)]


def _days(sheet: Sheet) -> Days | None:
    """Each row's day, from a date or from its parts."""
    numbered = "day" in sheet and all(re.fullmatch(r"\d{1,3}(?:\.0+)?|", text) for text in sheet["day"])
    for role in ("date",) if numbered else ("date", "day"):
        if role in sheet and re.search(r"\d", "".join(sheet[role])):
            # Spreadsheets and data frames write a date with a time of day.
            dates = [re.sub(r"[ T]+\d+:\d\d.*", "", text) for text in sheet.parse(role, list)]
            with sheet.blaming(role):
                return written_days(dates, _order(sheet, role))
    if not numbered:
        return None
    days = sheet.parse("day", whole_numbers)
    by_month = "month" in sheet and not re.search("y$|year|j|ddd", plain_name(sheet.name("day")).removesuffix("day"))
    months = sheet.parse("month", month_numbers) if by_month and max(days) <= 31 else None
    with sheet.blaming("day"):
        if "year" in sheet:
            return calendar_days(sheet.parse("year", whole_numbers), months, days)
        if months:
            year = 1972 if (2, 29) in zip(months, days, strict=True) else 1970
            since_new_year = calendar_days([year] * len(days), months, days).numbers
            days = [day - 365 * (year - 1970) + 1 for day in since_new_year]
        return days_of_year(days)


def _changing_days(sheet: Sheet) -> Days | None:
    """Beside counted seconds, a date may be a mere remark."""
    try:
        days = _days(sheet)
    except InputError:
        if any(role in sheet and len(set(sheet[role])) > 1 for role in ("date", "day")):
            _log.warning("%s: the dates cannot be read, so the seconds are taken without them", sheet.path)
        return None
    return days if days and len(set(days.numbers)) > 1 else None


def _order(sheet: Sheet, role: str) -> str:
    name = plain_name(sheet.name(role)) + sheet.unit_name(role)
    return "dm" if "ddmm" in name else "md" if "mmddy" in name else ""


def _named_zone(sheet: Sheet, role: str) -> Literal["", "UTC", "GPS"]:
    name = plain_name(sheet.name(role)) + sheet.unit_name(role)
    return "GPS" if "gps" in name else "UTC" if re.search("utc|gmt", name) else ""


def _are_unix(values: list[Decimal]) -> bool:
    return UNIX_TIMES[0] <= min(values) and max(values) < UNIX_TIMES[1]


def _are_days(values: list[Decimal]) -> bool:
    """Days carry many decimals and, as seconds, would put most shots within a few milliseconds of the next."""
    steps = sorted(later - value for value, later in pairwise(sorted(set(values))))
    fine = any(value * 10**6 % 1 for value in values)
    return (
        fine and min(values) >= 0 and bool(steps) and steps[3 * (len(steps) - 1) // 4] < 0.005 and max(values) < 10**7
    )
