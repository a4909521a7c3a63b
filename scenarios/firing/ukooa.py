"""UKOOA P1/90 post-plot positions. Only the records for the centre of the source, S, are shots."""

import re
from pathlib import Path

from scenarios.firing.fixed_width import CardColumns, has_fixed_records, metres_a_unit, split_cards, table_of_cards
from scenarios.firing.table import FiringTable
from scenarios.text import opening_text, read_text

# The source is named by two digits: its vessel's and its own.
_TYPE_1 = CardColumns(
    line=(2, 13), source=(17, 18), point=(20, 25), easting=(47, 55), northing=(56, 64), day=(71, 73), time=(74, 79)
)
# A position record with its hemispheres in place, or else the decimal points of its easting and northing.
_POSITION = re.compile(r"[SGQATCVEZ][^,;|\t]{24}(?:[ \d.]{9}[NS][ \d.]{10}[EW]| {21}[ \d-]{7}\.\d[ \d-]{7}\.\d)")


def recognises(path: Path) -> bool:
    cards = split_cards(opening_text(path))
    named = path.suffix.lower() in (".p190", ".p90", ".190") or any(re.match(r"H\d{4}", card) for card in cards)
    return (named and has_fixed_records(cards)) or any(_POSITION.match(card) for card in cards)


def read(path: Path) -> FiringTable:
    cards = split_cards(read_text(path))
    return table_of_cards(path, cards, _TYPE_1, metres_a_unit(cards, "H2000", "H2000"))
