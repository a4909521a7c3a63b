"""SEG's Shell Processing Support source files: revision 0 (SPS001, 1990) and revision 2.1 (2006)."""

import re
from dataclasses import replace
from pathlib import Path

from scenarios.firing.fixed_width import (
    NUMBER,
    CardColumns,
    has_fixed_records,
    metres_a_unit,
    split_cards,
    table_of_cards,
)
from scenarios.firing.table import FiringTable
from scenarios.text import opening_text, read_text

_REVISION_0 = CardColumns(
    line=(2, 17), point=(18, 25), easting=(47, 55), northing=(56, 65), day=(72, 74), time=(75, 80)
)
_REVISION_2 = replace(_REVISION_0, line=(2, 11), point=(12, 21))
# The version record, or a point record with the decimal points of its easting and northing in place.
_SIGN = re.compile(r"H00.*SPS|[SR][^,;|\t]{45}[ \d-]{7}\.\d[ \d-]{8}\.\d")


def recognises(path: Path) -> bool:
    cards = split_cards(opening_text(path))
    named = re.fullmatch(r"\.(?:[srx]ps|[srx]\d*)", path.suffix.lower()) and has_fixed_records(cards)
    return bool(named) or any(_SIGN.match(card) for card in cards)


def read(path: Path) -> FiringTable:
    cards = split_cards(read_text(path))
    return table_of_cards(path, cards, _layout(cards), metres_a_unit(cards, "H201", "H20"))


def _layout(cards: list[str]) -> CardColumns:
    """From the records, since the version record is often absent or left over from another file."""
    records = [card for card in cards if card.startswith("S")]
    # Revision 2.1 ends the point number in column 21, and leaves the next two blank.
    new = sum(bool(re.match(r".{20}\d  ", record) and re.fullmatch(NUMBER, record[11:21])) for record in records)
    old = sum(bool(re.fullmatch(NUMBER, record[17:25])) for record in records)
    return _REVISION_2 if new >= old else _REVISION_0
