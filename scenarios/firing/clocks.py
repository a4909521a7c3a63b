"""Clock times as elapsed seconds, through midnights and leap seconds. Values are exact decimals."""

import logging
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from scenarios.firing.dates import UNIX_ZERO, Days, written_days
from scenarios.firing.numbers import CellError, seconds

HOUR, DAY = 3600, 86_400
# Numbers of seconds in this range, 1973 to 2286, are taken as Unix time.
UNIX_TIMES = 10**8, 10**10

# UTC gained a second just before each of these days (IERS Bulletin C), given here in Unix time.
_JANUARIES = (1973, 1974, 1975, 1976, 1977, 1978, 1979, 1980, 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)
_JULYS = (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)
_LEAPS = sorted(
    DAY * (date(year, month, 1) - UNIX_ZERO).days for month, years in ((1, _JANUARIES), (7, _JULYS)) for year in years
)
_LEAPS_BEFORE_GPS = 9

_CLOCK = re.compile(
    r"(?P<date>.*?)[ T_,]*(?<![\d:])(?P<hour>\d{1,2}):(?P<minute>[0-5]\d):(?P<second>(?:[0-5]\d|60)(?:[.,]\d+)?) ?"
    r"(?P<half>[AP]M)? ?(?P<zone>Z|UTC|GMT|GPST?)? ?(?:(?P<sign>[+-])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?",
    re.IGNORECASE,
)
# Other spellings: 2024:061:12:00:01, 12:00:01:540, 12.00.01.540, and 120001 alone or after a date.
_RESPELLINGS = (
    (re.compile(r"^(\d{4}[:.+])?(\d{3})[:.](\d\d)[:.](\d\d)[:.](\d\d)"), r"\1\2 \3:\4:\5"),
    (re.compile(r"(?<![\d:])(\d\d?:\d\d:\d\d):(\d{3,9})$"), r"\1.\2"),
    (re.compile(r"(^|[ T_])(\d\d?)\.(\d\d)\.(\d\d(?:[.,]\d+)?)$"), r"\1\2:\3:\4"),
    (re.compile(r"^(\d{8}|[^:]*[ T_]|)(\d\d)(\d\d)(\d\d(?:[.,]\d+)?(?:Z|[+-]\d{4})?)$"), r"\1 \2:\3:\4"),
)

_log = logging.getLogger(__name__)


class ClockReading(NamedTuple):
    """What a clock shows. `sixty` marks a minute's 61st second, which `second` cannot tell from the next."""

    second: Decimal
    sixty: bool = False
    date: str = ""
    zone: Literal["", "UTC", "GPS"] = ""


@dataclass(frozen=True)
class TableClock:
    """How a table's elapsed seconds relate to the clock that it was written from.

    Attributes:
        since: what its seconds count from.
        leaps: the readings just after each leap second, in order.
        passed: how many of these the first shot follows. Its time is its reading.
        doubts: as in Days.
    """

    since: Literal["zero", "midnight", "new year", "1970"] = "zero"
    leaps: tuple[int, ...] = ()
    passed: int = 0
    doubts: tuple[int, ...] = ()

    def seconds_from(self, start: str, origin: int, unit: Decimal | None) -> float:
        """From a written moment to `origin`. Of the moments that it may mean, the nearest before it is taken."""
        sixty = False
        if unit and not re.search(r":|\d[T_]\d", start):
            options = seconds([start], unit, ",")
            if origin <= DAY and DAY / 2 < options[0] - origin <= DAY:
                options = [options[0] - DAY]
        else:
            (reading,) = clock_readings([start])
            sixty, options = reading.sixty, [reading.second + DAY * day for day in self._days_of(reading, origin)]
        waits = [origin - (option + bisect_right(self.leaps, option - sixty) - self.passed) for option in options]
        return float(min(waits, key=lambda wait: (wait < -HOUR, abs(wait))))

    def _days_of(self, reading: ClockReading, origin: int) -> list[int]:
        """The days of this clock on which a reading may fall."""
        if self.since == "zero" and not 0 <= origin <= DAY:
            raise CellError(0, "is not a number")
        today = origin // DAY
        if not reading.date or self.since in ("zero", "midnight"):
            return [today - 1, today, today + 1]
        days = written_days([reading.date])
        options = [days.numbers[0] + doubt for doubt in (0, *days.doubts)]
        if days.since == "1970" and self.since == "new year":
            return [day - _new_year(day, years) for day in options for years in (-1, 0, 1)]
        if days.since == "new year" and self.since == "1970":
            return [options[0] + _new_year(today, years) for years in (-1, 0)]
        if self.since == "new year":
            return [options[0], options[0] - max(options[0] + 1, 365)]
        return [day - doubt for day in options for doubt in (0, *self.doubts)]


def gps_ahead(unix_time: float) -> int:
    """The seconds by which GPS time is ahead of UTC."""
    return max(bisect_right(_LEAPS, unix_time) - _LEAPS_BEFORE_GPS, 0)


def clock_readings(cells: Sequence[str]) -> list[ClockReading]:
    """Timestamps or times of day. Those with an offset from UTC are moved to UTC."""
    readings: list[ClockReading] = []
    for row, cell in enumerate(cells):
        part = _clock_parts(cell) if len(cell) < 80 else None
        if not part or (int(part["hour"]) > (12 if part["half"] else 24) and (part["date"] or part["half"])):
            raise CellError(row, "is not a clock time; write it as 2024-03-01 12:00:01.540 or 12:00:01.540")
        hour = int(part["hour"]) % 12 + 12 * (part["half"].upper() == "PM") if part["half"] else int(part["hour"])
        ahead = 60 * int(part["zone_hour"] or 0) + int(part["zone_minute"] or 0)
        minutes = 60 * hour + int(part["minute"]) + (ahead if part["sign"] == "-" else -ahead)
        second, zone = Decimal(part["second"].replace(",", ".")), (part["zone"] or part["sign"] or "").upper()
        readings.append(
            ClockReading(
                60 * minutes + second, second >= 60, part["date"], "GPS" if "GPS" in zone else "UTC" if zone else ""
            )
        )
        if (bool(part["date"]), readings[-1].zone) != (bool(readings[0].date), readings[0].zone):
            raise CellError(row, "differs from the first row in having a date or a time zone; use one form throughout")
    return readings


def part_readings(hours: Sequence[int], minutes: Sequence[int], secs: Sequence[Decimal]) -> list[ClockReading]:
    for row, (hour, minute, second) in enumerate(zip(hours, minutes, secs, strict=True)):
        if not (0 <= hour <= 24 and 0 <= minute < 60 and 0 <= second < 61):
            raise CellError(row, f"makes {hour}:{minute:02}:{second:02}, which is not a time of day")
    return [ClockReading(HOUR * h + 60 * m + s, s >= 60) for h, m, s in zip(hours, minutes, secs, strict=True)]


def elapsed(readings: Sequence[ClockReading], days: Days | None) -> tuple[list[Decimal], TableClock]:
    """Seconds on a scale with no jumps, on which the first shot's time is its reading."""
    since = days.since if days else "midnight"
    numbers = days.numbers if days else wraps([reading.second for reading in readings], DAY, surely=True)
    shown = [reading.second + DAY * day for reading, day in zip(readings, numbers, strict=True)]
    seen = set()
    for row, (reading, time) in enumerate(zip(readings, shown, strict=True)):
        if reading.sixty and _may_be_leap(time, since == "1970", reading.zone):
            seen.add(int(time))
        elif reading.sixty and time % 1:  # Exactly 60 is 59.9996, rounded by a careless writer.
            raise CellError(row, "is in a minute's 61st second, and no leap second can fall then")
    known = _LEAPS if since == "1970" and readings[0].zone != "GPS" else []
    unseen = [leap for leap in known if all(abs(leap - other) > DAY for other in seen)]
    leaps = sorted([*seen, *unseen])
    counts = [
        bisect_right(leaps, time - (reading.sixty and int(time) in seen))
        for reading, time in zip(readings, shown, strict=True)
    ]
    passed = min(counts)
    if not readings[0].zone and set(leaps[passed : max(counts)]) - seen:
        _log.warning(
            "the firing times run through a leap second, which is counted, as in UTC; if they are GPS times, name "
            "the column gps_time, and if local times, add their offset from UTC"
        )
    times = [time + count - passed for time, count in zip(shown, counts, strict=True)]
    return times, TableClock(since, tuple(leaps), passed, days.doubts if days else ())


def wraps(times: Sequence[Decimal], period: int, surely: bool = False) -> list[int]:
    """How often a clock that starts again after `period` seconds has done so, at each of its readings.

    Args:
        surely: the times are known to be such readings, so a long pause at the wrap is no reason for doubt.
    """
    ordered, steps = sorted(times), [later - time for time, later in pairwise(times)]
    if not steps or ordered[-1] >= period + 1:
        return [0] * len(times)
    # Rows in the order of firing, or its reverse, show every wrap, however many days they cover.
    jumps = [(step < HOUR - period) - (step > period - HOUR) for step in steps]
    others = [step for step, jump in zip(steps, jumps, strict=True) if not jump]
    if any(jumps) and (min(others, default=0) > -HOUR or max(others) < HOUR):
        counts = list(accumulate(jumps, initial=0))
        least = min(counts)
        return [count - least for count in counts]
    # In any order, shots either side of one wrap leave most of the period empty between them.
    gap, before = max((later - time, time) for time, later in pairwise(ordered))
    pause = period - (ordered[-1] - ordered[0])
    wrapped = gap > period / 2 and surely and min(steps) < 0 if pause > HOUR else gap > HOUR
    return [int(wrapped and time <= before) for time in times]


def _clock_parts(cell: str) -> re.Match[str] | None:
    spellings = (pattern.sub(plain, cell) for pattern, plain in _RESPELLINGS)
    return _CLOCK.fullmatch(cell) or next(filter(None, map(_CLOCK.fullmatch, spellings)), None)


def _may_be_leap(time: Decimal, dated: bool, zone: str) -> bool:
    """A leap second ends a month in UTC, which a local clock shows at some other hour."""
    leap = int(time)
    if zone == "GPS" or leap % (DAY if zone or not (dated or time % 1) else HOUR // 4):
        return False
    return not dated or any(_date((leap + hours * HOUR) // DAY).day == 1 for hours in (0, 12))


def _date(day: int) -> date:
    return UNIX_ZERO + timedelta(min(max(day, -700_000), 2_900_000))


def _new_year(day: int, years_later: int) -> int:
    return (date(_date(day).year + years_later, 1, 1) - UNIX_ZERO).days
