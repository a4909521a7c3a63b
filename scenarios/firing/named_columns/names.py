"""Which column of a table holds what, going by its name."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from scenarios.firing.numbers import UNITS

# A header is looked for this far down.
TITLE_ROWS = 200
NO_HEADER = "put the line shot,time_s above the rows (or time_ms, or timestamp)"
FRACTIONS = {"millisecond": UNITS["ms"], "microsecond": UNITS["us"], "nanosecond": UNITS["ns"]}

_UNIT = "|".join(UNITS)
_OF, _ON = "(?:firing|fire|shot|gps|utc|gmt)*", "(?:utc|gmt|gps|iso)?"
_TIME = f"(?:firing|fire|shot|gps|utc|gmt|unix|epoch|clock|date)*(?:time|times|timestamp|t|epoch|utc|clock){_ON}"
_CYCLE = "(?:of|since|after|past|from)(?:the)?(?:day|midnight|week)"
# A name may end with how its values are written, as in "Time (hh:mm:ss.sss)".
_HMS, _DMY = "(?:hh?mmss+f*)", "(?:y{2,4}mmdd|ddmm+y{2,4}|mmddy{2,4})"
_AT, _LENGTH = "(?:source|shot|src|sou|gun|s)", "(?:coord|coordinate)?(?:m|metres|meters|ft|feet)?"
_PARTS = {
    "date": f"date{_ON}{_DMY}?|{_DMY}",
    "year": "year(?:datarecorded)?|yr|yyyy|yy",
    "month": "month|mon|mo",
    "day": "day(?:ofyear|ofmonth|no|number)?|doy|yday|(?:julian|jul|j)day|juliandate|julian|jd|ddd?",
    "hour": "hours?|hourofday|hrs?|hh?",
    "minute": "minutes?|minuteofhour|mins?|mi|mn",
    "second": "seconds?|secondofminute|secs?|ss*",
    **{role: "|".join(name for name in UNITS if UNITS[name] == unit) for role, unit in FRACTIONS.items()},
}
# Each column's names, in lower case with only their letters and digits; the earlier pattern wins.
_NAMES = {
    "shot": (
        "shot",
        "shot(?:s|id|no|nr|num|number|index)|ffid|fldr|fieldrecord(?:number)?",
        "shotpoint|sp|record",
        "(?:shot|source|energysource)?(?:point|pt|sp)(?:no|number)?|ep",
    ),
    "source": ("source", "(?:source|vessel)(?:id|no|number|name)?"),
    "time": (
        "time(?P<unit>s)",
        f"{_TIME}(?:in)?(?P<unit>{_UNIT})",
        _TIME,
        f"{_OF}(?:time{_CYCLE}|tod|tow)(?P<unit>{_UNIT})?",
        f"{_OF}(?:(?P<unit>{_UNIT}){_CYCLE}|so[dw]|daysec(?:ond)?s?)(?:s|{_ON})",
        f"(?:{_TIME}|timeofday)?{_DMY}?{_HMS}{_ON}",
    ),
    **{role: (names, f"{_OF}(?:{names}){_ON}") for role, names in _PARTS.items()},
    "line": (f"(?:sail|{_AT})?line(?:id|no|nr|num|number|name)?",),
    "point": (f"{_AT}?(?:point|station|sp)(?:no|nr|num|number)?",),
    "easting": (f"{_AT}?(?:x|easting|east){_LENGTH}",),
    "northing": (f"{_AT}?(?:y|northing|north){_LENGTH}",),
    "longitude": (f"{_AT}?(?:longitude|long?)(?:deg|degrees)?",),
    "latitude": (f"{_AT}?(?:latitude|lat)(?:deg|degrees)?",),
}


def find_columns(header: Sequence[str]) -> dict[str, list[int]]:
    """For each role, the columns whose names fit it best. Empty unless they include the shot and some time."""
    names = [plain_name(name) for name in header]
    if not _fitting(names, "shot"):
        return {}
    # "mm" is the month before the hour, and the minute after it.
    hour = min(_fitting(names, "hour"), default=len(names))
    names = [("month" if at < hour else "minute") if name in ("m", "mm") else name for at, name in enumerate(names)]
    columns = {role: found for role in _NAMES if (found := _fitting(names, role))}
    return columns if columns.keys() & {"time", "date", "second", *FRACTIONS} else {}


def plain_name(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name[:100]).casefold())


def named_unit(name: str) -> Decimal | None:
    """The unit that a time column's name gives."""
    match = next(filter(None, (re.fullmatch(pattern, plain_name(name)) for pattern in _NAMES["time"])), None)
    return UNITS.get(match.groupdict().get("unit") or "") if match else None


def names_cycle(name: str) -> bool:
    """Whether a time column's name says that it starts again each day or week."""
    return bool(re.search(f"{_CYCLE}|(?:to|so)[dw]|daysec", plain_name(name)))


def _fitting(names: list[str], role: str) -> list[int]:
    for pattern in _NAMES[role]:
        if found := [column for column, name in enumerate(names) if re.fullmatch(pattern, name)]:
            return found
    return []
