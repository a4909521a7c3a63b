"""Files of stamped records from named channels, as nodes write them."""

import statistics
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Reading
from scenarios.formats.shared.arrays import ArrayFile, Stored
from scenarios.formats.shared.limits import MAX_SAMPLES
from scenarios.formats.shared.sample_times import (
    SAME_INTERVAL,
    Run,
    differ,
    find_runs,
    nominal_interval,
    resampled,
    span_of,
)
from scenarios.survey import Array
from scenarios.text import in_natural_order


class Record(NamedTuple):
    """`start` is in nanoseconds since 1970, and `interval` in seconds. `samples` is None if they were not asked for."""

    channel: str
    start: int
    interval: float
    length: int
    samples: Array | None


class ChannelFile(ArrayFile):
    """A node's continuous record, as (channels, samples) from the first sample to the last, with NaN in the gaps.

    Each channel's samples are put at their stated times, which takes resampling where its clock drifts or restarts.
    Channels that are sampled more slowly than the fastest, such as the battery's voltage, are left aside. Nothing is
    kept of the records, so they are read again when their samples are wanted.
    """

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path, self.notes = path, list[str]()
        channels = self._by_channel(None)
        require(channels, f"{path} holds no samples")
        usual = [float(np.median([record.interval for record in own])) for own in channels.values()]
        self._dt = nominal_interval(np.median([own for own in usual if own < (1 + SAME_INTERVAL) * min(usual)]))
        kept = {name: self._seismic(own) for name, own in channels.items()}
        if slow := [name for name, own in kept.items() if not own]:
            self._note(f"its slower channels, such as {min(slow)}, are left aside")
        if odd := [name for name, own in kept.items() if 0 < len(own) < len(channels[name])]:
            self._note(f"some records of {min(odd)} have another rate, or a date far from the rest, and are left aside")
        channels = {name: own for name, own in kept.items() if own}
        require(channels, f"{path} keeps to no one sample rate; save each rate in a file of its own")
        self._ids = sorted(channels, key=in_natural_order)
        self._starts = np.array([min(record.start for record in channels[name]) for name in self._ids])
        runs = [self._runs(row, channels[name]) for row, name in enumerate(self._ids)]
        samples = max(self._span(run).stop for own in runs for run in own)
        super().__init__(path, Stored((len(self._ids), samples), False, np.dtype(np.float32), 0), ("receiver", "time"))
        self.channels = [(name.rpartition(".")[0], name.rpartition(".")[2][-1:]) for name in self._ids]
        self._xy = self._positions()
        if not all(run.is_regular(self._dt) for own in runs for run in own):
            self._note(
                f"a clock drifts, or restarts between samples, so its channel is resampled to {self._dt * 1e3:g} ms "
                "from the times that its records state"
            )
        self._check_overlaps([name for name, own in zip(self._ids, runs, strict=True) if self._overlap(own)])

    @abstractmethod
    def _records(self, wanted: Collection[str] | None) -> Iterator[Record]:
        """The sound records of these channels, with their samples. For None: all, and any damage goes in the notes."""

    def _positions(self) -> Array | None:
        """(channels, 2) in metres, if the format has them."""
        return None

    def beside(self, name: str) -> Array | None:
        dt = np.array(round(self._dt, 12))
        return {"dt": dt, "start_time": self._starts / 1e9, "receiver_xy": self._xy}.get(name)

    def read(self, traces: Array) -> Array:
        data = np.empty((len(traces), self.samples), np.float32)
        for name, records in self._by_channel({self._ids[row] for row in traces}).items():
            row = self._ids.index(name)
            data[traces == row] = self._trace(row, records)[0]
        return data

    def _note(self, note: str) -> None:
        self.notes = [*self.notes, note]

    def _by_channel(self, wanted: Collection[str] | None) -> dict[str, list[Record]]:
        channels = defaultdict(list)
        for record in self._records(wanted):
            channels[record.channel].append(record)
        return channels

    def _seismic(self, records: list[Record]) -> list[Record]:
        """A channel's records at the file's rate, less a few whose clock was not set or whose date is damaged."""
        records = [record for record in records if abs(record.interval / self._dt - 1) < SAME_INTERVAL]
        middle = statistics.median_low([record.start for record in records] or [0])
        near = [record for record in records if abs(record.start - middle) < 1e9 * self._dt * MAX_SAMPLES]
        return near if len(near) >= 0.9 * len(records) else records

    def _runs(self, row: int, records: list[Record]) -> list[Run]:
        _, starts, intervals, lengths, _ = zip(*records, strict=True)
        return find_runs((np.array(starts) - self._starts[row]) / 1e9, np.array(intervals), np.array(lengths))

    def _span(self, run: Run) -> range:
        return span_of(run.times / self._dt)

    def _overlap(self, runs: list[Run]) -> bool:
        return any(self._span(earlier).stop > self._span(later).start for earlier, later in pairwise(runs))

    def _trace(self, row: int, records: list[Record]) -> tuple[Array, Array]:
        """A channel's samples, and where records contradict one another. Neither can be trusted, so that is a gap."""
        records = self._seismic(records)
        trace, disputed = np.full(self.samples, np.nan, np.float32), np.zeros(self.samples, bool)
        for run in self._runs(row, records):
            with np.errstate(over="ignore", invalid="ignore"):
                samples = np.concatenate([records[number].samples for number in run.records], dtype=np.float32)
                if not run.is_regular(self._dt):
                    samples = resampled(samples, run.numbers, run.times / self._dt)
            span = self._span(run)
            part = slice(max(span.start, 0), span.stop)
            samples = samples[part.start - span.start :]
            # Two runs that meet between samples may both be nearest to one place, and that is no overlap.
            if np.isfinite(trace[part]).sum() > 1 and differ(trace[part], samples):
                disputed[part] |= np.isfinite(trace[part])
            trace[part] = samples
        trace[disputed] = np.nan
        return trace, disputed

    def _check_overlaps(self, names: list[str]) -> None:
        channels = self._by_channel(set(names)) if names else {}
        counts = {name: self._trace(self._ids.index(name), own)[1].sum() for name, own in channels.items()}
        if disputed := [name for name, count in counts.items() if count]:
            more = f" and {len(disputed) - 1:,} more" if len(disputed) > 1 else ""
            self._note(
                f"records of {disputed[0]}{more} overlap and disagree, for up to {max(counts.values()) * self._dt:g} "
                "s, which is taken as a gap; the clock may have been set back"
            )
