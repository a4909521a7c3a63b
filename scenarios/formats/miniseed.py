"""miniSEED 2 and 3, in which most nodes deliver their continuous records. It is read through pymseed, and not written.

Records are taken one at a time. A library that joins them would hide their clock's drift, and which one is damaged.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Format, first_bytes
from scenarios.formats.shared.channels import ChannelFile, Record

# Version 2: a sequence number, the quality, a spare byte, and the names of the station, location, channel and network.
_RECORD_HEADER = re.compile(rb"[0-9 \0]{6}[DRQM][ \0][\w \0-]{12}|MS\x03")
# What may lie between records: padding, blank records, and the control headers of a full SEED volume.
_NO_DATA = re.compile(rb"[0-9 \0\r\n]*\Z|[0-9]{6}[VAST][ *]")
_SHORTEST_RECORD, _OLD_LENGTHS = 64, (256, 512, 1024, 2048, 4096)


class MiniSeedFile(ChannelFile):
    kind = "miniSEED"

    def _records(self, wanted: Collection[str] | None) -> Iterator[Record]:
        import pymseed

        content, parsed = self.path.read_bytes(), pymseed.MS3Record()
        at, damaged, sound, is_cut_short = 0, list[range](), 0, False
        while at < len(content):
            try:
                _parse(parsed, content, at)
                channel = _channel_name(parsed.sourceid)
                # A recorder's log is a channel with no sample rate.
                is_data = parsed.samplecnt > 0 and 0 < parsed.samprate < np.inf and parsed.encoding != 0
                if is_data and (wanted is None or channel in wanted):
                    parsed.unpack_data()
                    # A Steim record that does not add up to its own last sample is unpacked with a mere warning.
                    if any("integrity" in message for message in pymseed.get_error_messages()):
                        raise ValueError
                    samples = None if wanted is None else parsed.np_datasamples.copy()
                    yield Record(channel, parsed.starttime, 1 / parsed.samprate, parsed.numsamples, samples)
                at, sound, is_cut_short = at + parsed.reclen, sound + 1, False
            except (pymseed.PymseedError, ValueError) as error:
                following = _RECORD_HEADER.search(content, at + 1)
                stop = following.start() if following else len(content)
                if not _NO_DATA.match(content, at, stop):
                    # A positive status is the number of bytes that the record lacks.
                    is_cut_short = getattr(error, "status_code", 0) > 0 or len(content) - at < _SHORTEST_RECORD
                    damaged.append(range(at, stop))
                at = stop
        require(sound, f"{self.path} is not miniSEED, or is damaged or cut short (no record is whole); copy it again")
        if wanted is None:
            self._note_damage(damaged[:-1] if is_cut_short else damaged, is_cut_short)

    def _note_damage(self, damaged: list[range], is_cut_short: bool) -> None:
        if damaged:
            self._note(
                f"{sum(map(len, damaged)):,} bytes of damaged records, the first at byte {damaged[0].start:,}, cannot "
                "be read or fail their integrity check, and are taken as gaps"
            )
        if is_cut_short:
            self._note("it is cut short within a record, so later samples or whole channels may be lost; copy it again")


def _parse(parsed: Any, content: bytes, at: int) -> None:
    """An old record does not give its length, which the next header shows. So the last is lent one to follow it."""
    import pymseed

    try:
        parsed.parse_into(memoryview(content)[at:])
    except pymseed.MiniSEEDError as error:
        if error.status_code <= 0 or len(content) - at not in _OLD_LENGTHS:
            raise
        parsed.parse_into(content[at:] + content[at : at + _SHORTEST_RECORD])
        if parsed.reclen != len(content) - at:
            raise


@lru_cache(maxsize=4096)
def _channel_name(source: str) -> str:
    """As NET.STATION.LOCATION.CHANNEL, where the identifier is one of the FDSN's."""
    import pymseed

    return ".".join(pymseed.sourceid2nslc(source)) if source.startswith("FDSN:") else source


def _owns(path: Path) -> bool:
    return bool(_RECORD_HEADER.match(first_bytes(path, 20)))


FORMAT = Format("miniSEED", (".mseed", ".miniseed", ".msd", ".ms", ".mseed3", ".ms3"), _owns, MiniSeedFile, ())
