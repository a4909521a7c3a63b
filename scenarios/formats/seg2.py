"""SEG-2, in which near-surface recorders write a file for each shot. It is read through ObsPy, and not written."""

from pathlib import Path
from typing import Any

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Format, Reading, first_bytes
from scenarios.formats.shared.arrays import ArrayFile, Stored
from scenarios.formats.shared.streams import read_stream
from scenarios.survey import Array

_METRES = {"FEET": 0.3048, "INCHES": 0.0254, "CENTIMETERS": 0.01}
_AUXILIARY = ("AUX", "UPHOLE", "TEST", "PILOT", "SWEEP", "TIME_BREAK", "TIMEBREAK")


class Seg2File(ArrayFile):
    """One shot, (receivers, samples), with each trace's descaling factor applied. Auxiliary traces are left aside."""

    kind, is_one_shot, whole_seconds = "SEG-2", True, True

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path = path
        stats = [trace.stats for trace in self._traces()]
        require(len({own.npts for own in stats}) == 1, f"{path}: its traces differ in length; pad them to one length")
        super().__init__(
            path, Stored((len(stats), stats[0].npts), False, np.dtype(np.float32), 0), ("receiver", "time")
        )
        headers = [own.seg2 for own in stats]
        written = [str(headers[0].get(key, "")).strip() for key in ("ACQUISITION_DATE", "ACQUISITION_TIME")]
        self._beside = {
            "start_time": np.array(" ".join(written)) if all(written) else None,
            "dt": np.array([round(own.delta, 12) for own in stats]),
            "delay": _numbers(headers[0], "DELAY"),
            "shot_ids": _numbers(headers[0], "SHOT_SEQUENCE_NUMBER"),
            "source_xy": _places(headers[:1], "SOURCE_LOCATION"),
            "receiver_xy": _places(headers, "RECEIVER_LOCATION"),
        }

    def beside(self, name: str) -> Array | None:
        return self._beside.get(name)

    def read(self, traces: Array) -> Array:
        stream = self._traces()
        with np.errstate(over="ignore", invalid="ignore"):
            scaled = [stream[number].data * (stream[number].stats.calib or 1) for number in traces]
            return np.array(scaled, np.float32).reshape(len(traces), self.samples)

    def _traces(self) -> list[Any]:
        traces = read_stream(self.path, self.kind, format="SEG2")
        kinds = [str(trace.stats.seg2.get("TRACE_TYPE")).upper() for trace in traces]
        seismic = [trace for trace, kind in zip(traces, kinds, strict=True) if not kind.startswith(_AUXILIARY)]
        if 0 < len(seismic) < len(traces):
            self.notes = [f"{len(traces) - len(seismic):,} auxiliary traces are left aside, as their TRACE_TYPE says"]
        return seismic or traces


def _numbers(header: Any, key: str) -> Array | None:
    try:
        return np.array([float(word) for word in header[key].split()]) if header[key].strip() else None
    except (KeyError, ValueError, AttributeError):
        return None


def _places(headers: list[Any], key: str) -> Array | None:
    """(traces, 2) in metres. A location is a distance along the line, or two or three coordinates."""
    places = [place for header in headers if (place := _numbers(header, key)) is not None]
    if len(places) < len(headers):
        return None
    return np.array([[*place, 0][:2] for place in places]) * _METRES.get(str(headers[0].get("UNITS")).upper(), 1)


def _owns(path: Path) -> bool:
    """The file descriptor's mark and revision 1, in either byte order."""
    return first_bytes(path, 4) in (b"\x55\x3a\x01\x00", b"\x3a\x55\x00\x01")


FORMAT = Format("SEG-2", (".sg2", ".seg2"), _owns, Seg2File, ())
