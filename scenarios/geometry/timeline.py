"""Continuous traces on one clock: a file of them, whole or in pieces, or a file for each node."""

import logging
import math
from collections import defaultdict

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import TraceFile
from scenarios.geometry.groups import MOST_COMPONENTS, by_layout
from scenarios.geometry.pieces import Stretch, piece_step, stretches
from scenarios.geometry.trace_map import occurrences, ranks, regular_line
from scenarios.geometry.volume import FileVolume, describe_groups, select, shifted
from scenarios.survey import Array
from scenarios.text import in_natural_order

_log = logging.getLogger(__name__)


class Timeline:
    """Receivers keep the order of their files, unless their positions show that it is not their order on the ground.

    Args:
        selected: `data.receiver_range`.

    Attributes:
        start: the earliest first sample, in seconds on the files' clock; None if they have none.
        staggered: whether the receivers start at different times.
        length: samples from there to the latest last one.
        longest: samples of one receiver in the longest file.
        receiver_xy, group: as in Geometry.
    """

    def __init__(self, volumes: list[FileVolume], selected: tuple[int, ...] | None) -> None:
        self.volumes, self.dt, self._understood = volumes, volumes[0].dt, list[str]()
        timed = volumes[0].trace_map.starts is not None
        for volume in volumes:
            both = f"{volumes[0].file.path} and {volume.file.path}"
            require(volume.dt == self.dt, f"{both} have samples {self.dt:g} and {volume.dt:g} s apart; resample one")
            require(
                (volume.trace_map.starts is not None) == timed,
                f"of {both}, only one gives its start time (bytes 157-166, or start_time); give it in both",
            )
        steps = {volume: piece_step(volume) for volume in volumes}
        receivers = [stretches(own, column, steps[own]) for own in volumes for column in range(own.shape[1])]
        if shared := max(volume.file.samples - step for volume, step in steps.items()):
            self._understood.append(f"pieces overlap by {shared:,} of their samples, which are used once")
        xy, labels = self._places()
        if len(volumes) > 1:
            receivers, xy, labels = self._arranged(receivers, xy, labels)
        chosen = select(np.arange(len(receivers)), selected, "receiver")
        group = by_layout(xy, labels)[chosen]
        self.receiver_xy, self.group = xy[chosen], group if np.ptp(group) else None
        self._receivers = [receivers[number] for number in chosen]
        # The clock does not depend on which receivers are selected.
        starts = [own[0].start for own in receivers if own]
        self._zero = min(starts)
        self.start, self.staggered = self._zero if timed else None, max(starts) > self._zero
        self.length = max(math.ceil(self._first(stretch)) + stretch.samples for own in receivers for stretch in own)
        self.longest = max(volume.shape[0] * volume.shape[2] for volume in volumes)
        if self.staggered:
            self._understood.append(f"receivers start over {max(starts) - self._zero:g} s, each at its own time")
        elif len(volumes) > 1:
            self._understood.append("all start together" if timed else "no start times, so taken to start together")

    def read(self, receivers: slice, window: range) -> tuple[Array, Array]:
        """(receivers, len(window)) samples as they were recorded, each at the nearest place, and where those are."""
        chosen = self._receivers[receivers]
        data, held = np.zeros((len(chosen), len(window)), np.float32), np.zeros((len(chosen), len(window)), bool)
        by_file = defaultdict(list)
        for row, own in enumerate(chosen):
            for stretch in own:
                if window.start - stretch.samples < self._first(stretch) < window.stop:
                    by_file[stretch.volume].append((row, stretch))
        for volume, wanted in by_file.items():
            columns = np.unique([stretch.column for _, stretch in wanted])
            pieces, live = volume.read(columns, finite=False)
            for row, stretch in wanted:
                column, first = np.searchsorted(columns, stretch.column), round(self._first(stretch)) - window.start
                for number, piece in enumerate(stretch.pieces):
                    at = first + number * stretch.step
                    start, stop = max(at, 0), min(at + pieces.shape[2], len(window))
                    if live[piece, column] and start < stop:
                        data[row, start:stop] = pieces[piece, column, start - at : stop - at]
                        held[row, start:stop] = True
        return data, held

    def align(self, receivers: slice, window: range, data: Array, held: Array) -> None:
        """Move what `read` gave by the fraction of a sample that it is off. That blurs it, so gaps are found first."""
        for row, own in enumerate(self._receivers[receivers]):
            for stretch in own:
                first = self._first(stretch)
                at = round(first) - window.start
                part = slice(max(at, 0), max(min(at + stretch.samples, len(window)), 0))
                if first % 1 and len(trace := data[row, part]):
                    moved = shifted(trace[None], np.array([first - round(first)]), len(trace))[0]
                    data[row, part] = moved * held[row, part]

    def first_traces(self) -> tuple[list[TraceFile], Array]:
        """For each receiver, a file of its record and one of its traces there."""
        firsts = [own[0] for own in self._receivers]
        traces = [first.volume.trace_map.index[:, first.column].max() for first in firsts]
        return [first.volume.file for first in firsts], np.array(traces)

    def report(self, shots: list[str], doubts: list[str]) -> None:
        """Log the record as it was understood, with what is known of its `shots`."""
        first, pieces = self.volumes[0], self.volumes[0].shape[0]
        name = _first_of([volume.file.path.name for volume in self.volumes])
        size = f"{len(self._receivers):,} receivers x {self.length:,} samples at {self.dt * 1e3:g} ms"
        if pieces > 1:
            size += f", joined from {pieces:,} pieces"
        parts = [f"a continuous record of {size}", *self._understood, *describe_groups(self.group), *shots]
        _log.info("%s (%s): %s", name, first.file, "; ".join(parts))
        files = defaultdict(list, {doubt: [self.volumes[0].file.path.name] for doubt in doubts})
        for volume in self.volumes:
            for doubt in volume.doubts:
                files[doubt].append(volume.file.path.name)
        for doubt, names in files.items():
            _log.warning("%s: %s", _first_of(names), doubt)

    def _first(self, stretch: Stretch) -> float:
        """In samples. Seconds since 1970 are good to a microsecond only."""
        return round((stretch.start - self._zero) / self.dt, 2)

    def _places(self) -> tuple[Array, Array]:
        """The position and the label of every receiver of every file."""
        maps = [volume.trace_map for volume in self.volumes]
        places = [own.geometry.receiver_xy.reshape(-1, own.index.shape[1], 2)[0] for own in maps]
        # The files of nodes may each hold other components, so their codes count and not their ranks.
        known = [own.components if len(maps) > 1 or own.station_names else own.geometry.group for own in maps]
        labels = [np.zeros(len(xy), int) if own is None else own for own, xy in zip(known, places, strict=True)]
        xy, sizes = np.concatenate(places), [len(own) for own in places]
        names = [name for own in maps for name in own.station_names or ()]
        if len(names) == len(xy) and not np.any([own[0] for own in places]):
            numbers = {name: number for number, name in enumerate(sorted(set(names), key=in_natural_order))}
            xy = regular_line(len(numbers), self.volumes[0].spacing)[[numbers[name] for name in names]]
        elif len(maps) > 1 and not np.any([own[0] for own in places]):
            # With no positions, a file of a few traces is the sensors of one station.
            stations = np.repeat(np.arange(len(maps)), sizes) if max(sizes) <= MOST_COMPONENTS else np.arange(len(xy))
            xy = regular_line(len(xy), self.volumes[0].spacing)[stations]
        return xy, np.concatenate(labels)

    def _arranged(
        self, receivers: list[list[Stretch]], xy: Array, labels: Array
    ) -> tuple[list[list[Stretch]], Array, Array]:
        """One sensor's files of different hours as one receiver, and the receivers in their order on the ground."""
        station = ranks(labels, xy @ [1, 1j])
        files = ranks(np.array([id(own[0].volume) for own in receivers]))
        sensor, latest, kept = ranks(station, occurrences(ranks(files, station))), dict[int, int](), []
        for number in sorted(range(len(receivers)), key=lambda number: receivers[number][0].start):
            earlier = receivers[latest[sensor[number]]] if sensor[number] in latest else None
            if earlier and earlier[-1].end < receivers[number][0].start + earlier[-1].samples * self.dt / 2:
                earlier += receivers[number]
            else:
                latest[sensor[number]] = number
                kept.append(number)
        order = np.sort(kept)
        centred = xy[order] - xy[order].mean(axis=0)
        along = order[np.argsort(centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1], kind="stable")]
        if _path_length(xy, labels, along) < _path_length(xy, labels, order) / 1.5:
            order = along
            self._understood.append("receivers ordered by position, not by their files' names")
        return [receivers[number] for number in order], xy[order], labels[order]


def _first_of(names: list[str]) -> str:
    return f"{names[0]} and {len(names) - 1:,} more" if len(names) > 1 else names[0]


def _path_length(xy: Array, labels: Array, order: Array) -> float:
    return sum(np.hypot(*np.diff(xy[order[labels[order] == label]], axis=0).T).sum() for label in np.unique(labels))
