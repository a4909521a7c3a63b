"""Tables with a header of column names, whether they come as text or in a workbook."""

import logging
import re
from collections import Counter
from dataclasses import replace

import numpy as np

from scenarios.errors import require
from scenarios.firing.named_columns.places import stations_of_sheet
from scenarios.firing.named_columns.sheet import Sheet
from scenarios.firing.named_columns.times import firing_times
from scenarios.firing.numbers import CellError, whole_numbers
from scenarios.firing.stations import Stations
from scenarios.firing.table import FiringTable

_log = logging.getLogger(__name__)


def table_of_sheet(sheet: Sheet) -> FiringTable:
    shots = sheet.parse("shot", whole_numbers)
    sources = np.array(sheet.parse("source", _source_numbers)) if "source" in sheet else None
    stations = stations_of_sheet(sheet, np.array(shots), sources)
    numbered = len(set(shots)) == len(shots)
    numbers = shots if numbered or stations is None else stations.shot_numbers().tolist()
    times, clock, unit = firing_times(sheet, numbers)
    _require_once_a_track(sheet, shots, stations)
    if not numbered:
        _log.info("%s: shot numbers repeat, so leading digits count the lines and sources", sheet.path.name)
    table = FiringTable.of(sheet.path, numbers, times, sheet.lines, clock, unit, sources, stations)
    return replace(table, numbered=numbered)


def _require_once_a_track(sheet: Sheet, shots: list[int], stations: Stations | None) -> None:
    """Shot numbers may start again on each line of the survey, and for each source."""
    if stations is None:
        return
    keys: list[tuple[int, ...]] = list(zip(shots, stations.line.tolist(), strict=True))
    # Sources that share a single number are more likely to have a slip of the pen than a count each.
    if len(keys) - len(set(keys)) > 1:
        keys = [(*key, source) for key, source in zip(keys, stations.source.tolist(), strict=True)]
    first_lines: dict[tuple[int, ...], int] = {}
    for shot, key, line in zip(shots, keys, sheet.lines, strict=True):
        first = first_lines.setdefault(key, line)
        require(
            first == line, f"{sheet.path}, line {line}: shot {shot} is a duplicate of line {first}; list each shot once"
        )


def _source_numbers(cells: list[str]) -> list[int]:
    names = (" ".join(cell.casefold().split()).rstrip(".") for cell in cells)
    labels = [re.sub(r"^0*(\d+)(?:[.,]0+)?$", r"\1", name) for name in names]
    ordered = sorted(set(labels), key=lambda label: re.sub(r"\d+", lambda digits: digits[0].zfill(12), label))
    if len(ordered) == len(labels) > 8:
        raise CellError(0, "is one of as many sources as shots; the column must name the vessel, so rename it")
    counts = Counter(labels)
    if min(counts.values()) == 1 and len(labels) > len(counts):
        lone = next(label for label in ordered if counts[label] == 1)
        _log.warning("the source %r fires one shot only; if it is a misspelling, correct the firing table", lone)
    number = {label: position for position, label in enumerate(ordered)}
    return [number[label] for label in labels]
