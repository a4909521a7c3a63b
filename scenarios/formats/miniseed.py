"""miniSEED 2, in which most nodes deliver their continuous records. It is read through ObsPy, and not written."""

import re
from pathlib import Path
from typing import Any, ClassVar

from scenarios.formats.contract import Format, first_bytes
from scenarios.formats.shared.streams import ChannelFile

# A record's sequence number, its quality, a spare byte, and the names of its station, location, channel and network.
_RECORD_HEADER = re.compile(rb"[0-9 \0]{6}[DRQM][ \0][\w \0-]{12}")


class MiniSeedFile(ChannelFile):
    kind = "miniSEED"
    options: ClassVar[dict[str, Any]] = {"format": "MSEED"}

    def _positions(self) -> None:
        return None


def _owns(path: Path) -> bool:
    return bool(_RECORD_HEADER.match(first_bytes(path, 20)))


FORMAT = Format("miniSEED", (".mseed", ".miniseed", ".msd", ".ms"), _owns, MiniSeedFile, ())
