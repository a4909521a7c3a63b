"""Fairfield's receiver gather format 1.6, a kind of SEG-D. It is read through ObsPy, and not written."""

from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from scenarios.formats.contract import Format, first_bytes
from scenarios.formats.shared.streams import ChannelFile, read_stream
from scenarios.survey import Array


class Rg16File(ChannelFile):
    kind = "RG16"
    options: ClassVar[dict[str, Any]] = {"format": "RG16"}

    def _positions(self) -> Array | None:
        """As laid, or else as planned. Full headers are slow to read, so only each channel's first piece is."""
        traces = read_stream(
            self.path, self.kind, headonly=True, details=True, endtime=max(self._starts), **self.options
        )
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
