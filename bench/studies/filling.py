"""Results written into a document, so that nobody types them.

A place is marked `<!-- table KEY=VALUE ... -->` or `<!-- file PATH -->`, and ends at `<!-- end -->`.
"""

import re
import shlex
from collections.abc import Collection
from pathlib import Path
from typing import Any

from bench.config import overrides
from bench.config.interpolation import resolved
from bench.config.settings import Location
from bench.keys import build
from bench.studies.tables import tabulate
from scenarios.errors import InputError, require
from scenarios.paths import write_whole
from scenarios.text import read_text

_OPENING = r"<!-- (table|file) ([^\n]*?) -->"
_PLACE = re.compile(rf"{_OPENING}(?:(?!<!-- (?:table|file) ).)*?<!-- end -->", re.DOTALL)


def fill(document: str, keys: dict[str, Any], only: Collection[str] | None = None) -> int:
    """Gives the number of places. With `only`, those that name any other study are left as they are."""
    location = build(Location, keys)
    text = read_text(document)

    def filled(place: re.Match[str]) -> str:
        kind, asked = place.groups()
        named = re.search(r"name=(\S+)" if kind == "table" else r"([^/]+)/", asked)
        if only is not None and not (named and set(named[1].split(",")) <= set(only)):
            return place[0]
        try:
            if kind == "file":
                content = read_text(location.folder / asked)
            else:
                content = tabulate(keys | resolved(overrides.parse(shlex.split(asked))))
        except ValueError as error:
            raise InputError(f"{document}, line {text.count(chr(10), 0, place.start()) + 1}: {error}") from None
        content = f"\n{content.strip()}\n" if "\n" in content else content
        return f"<!-- {kind} {asked} -->{content}<!-- end -->"

    result, count = _PLACE.subn(filled, text)
    require(count == len(re.findall(_OPENING, text)), f"{document} has a marked place with no <!-- end -->; add one")
    require(
        count or only is not None,
        f"{document} marks no place; add <!-- table name=NAME --><!-- end --> where a table should go",
    )
    if result != text:
        write_whole(Path(document).expanduser().resolve(), result.encode())
    return count
