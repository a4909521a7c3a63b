"""Fairfield's receiver gather format 1.6, a kind of SEG-D. It is read through ObsPy, and not written."""

from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from scenarios.errors import import_extra
from scenarios.formats.contract import Format, first_bytes
from scenarios.formats.shared.channels import ChannelFile, Record
from scenarios.formats.shared.streams import read_stream
from scenarios.survey import Array


class Rg16File(ChannelFile):
    kind = "RG16"

    def _records(self, wanted: Collection[str] | None) -> Iterator[Record]:
        for trace in read_stream(self.path, self.kind, format="RG16", headonly=wanted is None):
            if wanted is None or trace.id in wanted:
                stats = trace.stats
                yield Record(trace.id, stats.starttime.ns, stats.delta, stats.npts, trace.data if wanted else None)

    def _positions(self) -> Array | None:
        """As laid, or else as planned. Full headers are slow to read, so only each channel's first piece is."""
        last = import_extra("obspy", "obspy").UTCDateTime(ns=int(self._starts.max()))
        traces = read_stream(self.path, self.kind, format="RG16", headonly=True, details=True, endtime=last)
        headers = {trace.id: trace.stats.rg16.trace_headers for trace in traces}
        for kind in ("final", "pre_plan"):
            xy = np.array(
                [[headers[name].get(f"receiver_point_{kind}_{axis}", 0) for axis in "xy"] for name in self._ids]
            )
            if xy.any():
                return xy
        return None


def _owns(path: Path) -> bool:
    """SEG-D's format code 8058, Fairfield's number 20, and revision 1.6."""
    header = first_bytes(path, 44)
    return header[2:4] == b"\x80\x58" and header[16:17] == b"\x20" and header[42:44] == b"\x01\x06"


FORMAT = Format("RG16", (".fcnt", ".rg16"), _owns, Rg16File, ())
