"""Results written into a document, so that nobody types them.

A place is marked `<!-- table KEY=VALUE ... -->` or `<!-- file PATH -->`, and ends at `<!-- end -->`.
"""

import re
import shlex
from pathlib import Path
from typing import Any

from bench.config import overrides
from bench.config.fields import build
from bench.config.settings import Location
from bench.studies.tables import tabulate
from scenarios.errors import InputError, require
from scenarios.paths import write_whole
from scenarios.text import read_text

_OPENING = r"<!-- (table|file) ([^\n]*?) -->"
_PLACE = re.compile(rf"{_OPENING}(?:(?!<!-- (?:table|file) ).)*?<!-- end -->", re.DOTALL)


def fill(document: str, keys: dict[str, Any]) -> int:
    """Gives the number of places filled."""
    location = build(Location, keys)
    text = read_text(document)

    def filled(place: re.Match[str]) -> str:
        kind, asked = place.groups()
        try:
            if kind == "file":
                content = read_text(location.folder / asked)
            else:
                content = tabulate(keys | overrides.parse(shlex.split(asked)))
        except ValueError as error:
            raise InputError(f"{document}, line {text.count(chr(10), 0, place.start()) + 1}: {error}") from None
        content = f"\n{content.strip()}\n" if "\n" in content else content
        return f"<!-- {kind} {asked} -->{content}<!-- end -->"

    result, count = _PLACE.subn(filled, text)
    require(count == len(re.findall(_OPENING, text)), f"{document} has a marked place with no <!-- end -->; add one")
    require(count, f"{document} marks no place; add <!-- table name=NAME --><!-- end --> where a table should go")
    write_whole(Path(document).expanduser().resolve(), result.encode())
    return count
