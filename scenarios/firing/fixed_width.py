"""What SPS and P1/90 share: records of 80 columns, one for each shot, with its line, point, position and time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np

from scenarios.errors import InputError
from scenarios.firing.clocks import elapsed, part_readings
from scenarios.firing.dates import days_of_year
from scenarios.firing.numbers import CellError
from scenarios.firing.stations import Stations, line_numbers
from scenarios.firing.table import FiringTable
from scenarios.survey import Array

NUMBER = r" *[+-]?(?:\d+\.?\d*|\.\d+) *"
_WIDTH = 80
_METRES_A_FOOT = 0.3048


@dataclass(frozen=True)
class CardColumns:
    """Each field's first and last column, counted from 1 as in the standards."""

    line: tuple[int, int]
    point: tuple[int, int]
    easting: tuple[int, int]
    northing: tuple[int, int]
    day: tuple[int, int]
    time: tuple[int, int]
    source: tuple[int, int] = (1, 1)


def split_cards(text: str) -> list[str]:
    """A file's records. Those copied from tape have no line ends."""
    if "\n" in text.rstrip("\n") or len(text) < 2 * _WIDTH:
        return text.split("\n")
    return [text[start : start + _WIDTH] for start in range(0, len(text.rstrip("\n")), _WIDTH)]


def has_fixed_records(cards: Sequence[str]) -> bool:
    """Whether any record but a header has the length of a position, and no separators."""
    return any(re.match(r"[A-GI-Z][^,;|\t]{45}[ \d.+-]{8}\d", card) for card in cards)


def metres_a_unit(cards: Sequence[str], factor_record: str, name_record: str) -> float:
    """From the factor that ends one header record or, failing that, the unit's name in another."""
    for card in cards:
        if card.startswith(factor_record) and (factor := re.search(r"(\d?\.\d+)[ ;]*$", card[:_WIDTH])):
            return float(factor[1]) or 1.0
    feet = any(card.startswith(name_record) and re.search("f(?:ee|oo)t", card, re.IGNORECASE) for card in cards)
    return _METRES_A_FOOT if feet else 1.0


def table_of_cards(path: Path, cards: list[str], layout: CardColumns, metres: float) -> FiringTable:
    """From the records that start with S. One that is repeated letter for letter counts once."""
    numbered = {card.rstrip(): line for line, card in enumerate(cards, 1) if card.startswith("S")}
    if not numbered:
        raise InputError(f"{path} has no source records, which start with S; give the file that lists the shots")
    records, lines = list(numbered), list(numbered.values())

    def field(columns: tuple[int, int]) -> list[str]:
        return [record[columns[0] - 1 : columns[1]].ljust(columns[1] - columns[0] + 1) for record in records]

    def checked(name: str, columns: tuple[int, int], pattern: str) -> list[str]:
        for line, text in zip(lines, field(columns), strict=True):
            if not re.fullmatch(pattern, text):
                problem = f"hold '{text}', which is not a {name}" if text.strip() else f"are blank, so it has no {name}"
                raise InputError(
                    f"{path}, line {line}: columns {columns[0]}-{columns[1]} {problem}; mend the record, or give the "
                    "times as a CSV table"
                )
        return field(columns)

    points = np.array([float(text) for text in checked("point number", layout.point, NUMBER)])
    clocks = [text.replace(" ", "0") for text in checked("time (hhmmss)", layout.time, r" *(?:[ \d]\d)+| {5}\d")]
    # Some crews let the seconds run on with a decimal point. Bare digits beyond the standard could mean anything.
    tails = [re.match(r"(?:\.\d{1,9})?", record[layout.time[1] :]) for record in records]
    secs = [Decimal(clock[4:] + (tail[0] if tail else "")) for clock, tail in zip(clocks, tails, strict=True)]
    dated = "".join(field(layout.day)).strip()
    days = days_of_year([int(text) for text in checked("day of the year", layout.day, r" *\d+ *")]) if dated else None
    try:
        readings = part_readings([int(clock[:2]) for clock in clocks], [int(clock[2:4]) for clock in clocks], secs)
        times, clock = elapsed(readings, days)
    except CellError as error:
        raise InputError(f"{path}, line {lines[error.row]}: the time '{clocks[error.row]}' {error}") from None
    if len(times) > 2 and len(set(times)) == 1:
        raise InputError(f"{path} gives every shot the same time, so it is a plan and not a log; give the firing times")
    xy = _positions(field(layout.easting), field(layout.northing), metres)
    sources = np.unique(field(layout.source), return_inverse=True)[1]
    stations = Stations(line_numbers(field(layout.line)), points, xy, sources)
    shots = stations.shot_numbers()
    apart = sources.any() and not _alternate_on_one_track(sources, xy, np.lexsort((points, stations.line)))
    return FiringTable.of(path, shots, times, lines, clock, None, sources if apart else None, stations)


def _positions(eastings: list[str], northings: list[str], metres: float) -> Array | None:
    if not all(re.fullmatch(NUMBER, text) for text in (*eastings, *northings)):
        return None
    xy = np.array([[float(x), float(y)] for x, y in zip(eastings, northings, strict=True)])
    return xy * metres if xy.any() else None


def _alternate_on_one_track(sources: Array, xy: Array | None, order: Array) -> bool:
    """Such sources make one gather, which would only lose its sampling by being split."""
    if xy is None or len(order) < 3 or np.mean(np.diff(sources[order]) != 0) < 0.5:
        return False
    steps = np.diff(xy[order], axis=0)
    return bool(np.median(np.hypot(*np.diff(steps, axis=0).T)) < np.median(np.hypot(*steps.T)) / 2)
