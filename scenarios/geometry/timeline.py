"""Continuous traces on one clock: a file of them, whole or in pieces, or a file for each node."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scenarios.blending import TAPS
from scenarios.errors import require
from scenarios.formats.contract import TraceFile
from scenarios.formats.shared.sample_times import NEGLIGIBLE, SAME_INTERVAL, differ, nominal_interval, resampled
from scenarios.geometry.groups import MOST_COMPONENTS, by_layout
from scenarios.geometry.pieces import Stretch, piece_step, stretches
from scenarios.geometry.sequences import WholeSeconds, follows, recorders_of
from scenarios.geometry.trace_map import occurrences, ranks, regular_line
from scenarios.geometry.volume import FileVolume, describe_groups, select, shifted
from scenarios.survey import Array
from scenarios.text import in_natural_order

# A file of more channels than this is a spread or a fibre, and not a node.
_USUAL_COMPONENTS = 4

_log = logging.getLogger(__name__)


class _Place(NamedTuple):
    """The samples of the common clock that are nearest to a stretch's, and by how much of one it lies after them."""

    span: range
    fraction: float

    def within(self, window: range) -> tuple[slice, slice]:
        """What it shares with a window: as a part of that, and as a part of itself."""
        start = max(self.span.start, window.start)
        stop = max(min(self.span.stop, window.stop), start)
        return slice(start - window.start, stop - window.start), slice(start - self.span.start, stop - self.span.start)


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
        self.volumes, self.dt = volumes, volumes[0].dt
        self._understood, self._doubts, self._has_disputes = list[str](), list[str](), False
        timed = volumes[0].trace_map.starts is not None
        for volume in volumes:
            both = f"{volumes[0].file.path} and {volume.file.path}"
            require(
                abs(volume.dt / self.dt - 1) < SAME_INTERVAL,
                f"{both} have samples {self.dt:g} and {volume.dt:g} s apart; resample one",
            )
            require(
                (volume.trace_map.starts is not None) == timed,
                f"of {both}, only one gives its start time (bytes 157-166, or start_time); give it in both",
            )
        if np.ptp(intervals := [volume.dt for volume in volumes]):
            self.dt = nominal_interval(float(np.median(intervals)))
            self._doubts.append(
                f"their sample intervals run from {min(intervals) * 1e3:.7g} to {max(intervals) * 1e3:.7g} ms, so "
                f"they are resampled to {self.dt * 1e3:.7g} ms"
            )
        steps = {volume: piece_step(volume) for volume in volumes}
        receivers = [stretches(own, column, steps[own]) for own in volumes for column in range(own.shape[1])]
        if shared := max(volume.file.samples - step for volume, step in steps.items()):
            self._understood.append(f"pieces overlap by {shared:,} of their samples, which are used once")
        if drift := max(abs(stretch.drift) for own in receivers for stretch in own):
            self._doubts.append(
                f"the start times of its pieces drift by up to {drift * 1e6:.0f} parts in a million, so they are "
                "resampled to those times"
            )
        xy, labels = self._places(receivers)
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
        self._placed = dict(pair for own in receivers for pair in self._place(own))
        self.length = max(place.span.stop + (place.fraction > 0) for place in self._placed.values())
        self.longest = max(volume.shape[0] * volume.shape[2] for volume in volumes)
        if self.staggered:
            self._understood.append(f"receivers start over {max(starts) - self._zero:g} s, each at its own time")
        elif len(volumes) > 1:
            self._understood.append("all start together" if timed else "no start times, so taken to start together")
            if not timed and max(volume.shape[1] for volume in volumes) > _USUAL_COMPONENTS:
                self._doubts.append(
                    "they give no start times, so each file is taken as further receivers; if they follow one "
                    "another in time, give each its start (bytes 157-166, or start_time)"
                )

    def read(self, receivers: slice, window: range) -> tuple[Array, Array]:
        """(receivers, len(window)) samples as they were recorded, each at the nearest place, and where those are."""
        chosen = self._receivers[receivers]
        data, held = np.zeros((len(chosen), len(window)), np.float32), np.zeros((len(chosen), len(window)), bool)
        by_file, fractions = defaultdict(list), np.zeros(len(chosen))
        for row, own in enumerate(chosen):
            for stretch in own:
                if window.start < (span := self._placed[stretch].span).stop and span.start < window.stop:
                    by_file[stretch.volume].append((row, stretch))
        for volume, wanted in sorted(by_file.items(), key=lambda item: item[1][0][1].start):
            columns = np.unique([stretch.column for _, stretch in wanted])
            pieces, live = volume.read(columns, finite=False)
            for row, stretch in wanted:
                trace, known = stretch.joined(pieces, live, int(np.searchsorted(columns, stretch.column)))
                if stretch.interval != self.dt:
                    ends = np.array([0, len(trace) - 1])
                    trace = resampled(np.where(known, trace, np.nan), ends, ends * stretch.interval / self.dt)
                    known = np.full(len(trace), known.any())
                place = self._placed[stretch]
                part, inner = place.within(window)
                trace, known = trace[inner], known[inner]
                # A gap in one file is filled from the other.
                had, has = held[row, part] & np.isfinite(data[row, part]), known & np.isfinite(trace)
                twice, known = np.flatnonzero(had & has) + part.start, has | (known & ~had)
                before, lag = data[row, twice], place.fraction - fractions[row]
                data[row, part][known], fractions[row] = trace[known], place.fraction
                held[row, part] |= known
                if _disagree(before, data[row, twice], lag):
                    data[row, twice] = np.nan
                    self._dispute(stretch, len(twice))
        return data, held

    def align(self, receivers: slice, window: range, data: Array, held: Array) -> None:
        """Move what `read` gave by the fraction of a sample that it is off. That blurs it, so gaps are found first."""
        for row, own in enumerate(self._receivers[receivers]):
            places = [self._placed[stretch] for stretch in own]
            if not any(place.fraction for place in places):
                continue
            fractions = np.zeros(len(window), np.float32)
            for place in places:
                fractions[place.within(window)[0]] = place.fraction
            # Files that go on from one another are moved as one, so that their joins do not ring.
            for start, stop in pairwise([0, *np.flatnonzero(np.diff(fractions)) + 1, len(window)]):
                if fractions[start]:
                    moved = shifted(data[row, None, start:stop], fractions[[start]], stop - start)[0]
                    data[row, start:stop] = moved * held[row, start:stop]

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
        files.update({doubt: [volume.file.path.name for volume in self.volumes] for doubt in self._doubts})
        for volume in self.volumes:
            for doubt in volume.doubts:
                files[doubt].append(volume.file.path.name)
        for doubt, names in files.items():
            _log.warning("%s: %s", _first_of(names), doubt)

    def _place(self, stretches: list[Stretch]) -> Iterator[tuple[Stretch, _Place]]:
        """Seconds since 1970 are good to a microsecond only, so a stretch that all but meets the last one does."""
        last = _Place(range(0), 0.0)
        for stretch in stretches:
            first = round((stretch.start - self._zero) / self.dt, 2)
            nearest, fraction = round(first), round(first - round(first), 2)
            if last.span and abs(first - last.span.stop - last.fraction) < 1.5 * NEGLIGIBLE:
                nearest, fraction = last.span.stop, last.fraction
            count = round((stretch.samples - 1) * stretch.interval / self.dt) + 1
            yield stretch, (last := _Place(range(nearest, nearest + count), fraction))

    def _dispute(self, stretch: Stretch, samples: int) -> None:
        if not self._has_disputes:
            _log.warning(
                "%s overlaps what was recorded before it, and they disagree, for %g s. Such stretches are taken as "
                "gaps; check the start times",
                stretch.volume.file.path.name,
                samples * self.dt,
            )
        self._has_disputes = True

    def _places(self, receivers: list[list[Stretch]]) -> tuple[Array, Array]:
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
            recorder = recorders_of([receivers[first] for first in np.cumsum(sizes) - sizes])
            if 0 < recorder.max() < len(maps) - 1:
                self._doubts.append(
                    f"they give no positions, so their names sort them into {recorder.max() + 1:,} recorders"
                )
            if recorder.any():
                stations = np.repeat(recorder, sizes)
                # With no positions, a file of a few traces is the sensors of one station.
                if max(sizes) > MOST_COMPONENTS:
                    stations = ranks(stations, np.concatenate([np.arange(size) for size in sizes]))
                xy = regular_line(len(xy), self.volumes[0].spacing)[stations]
        return xy, np.concatenate(labels)

    def _arranged(
        self, receivers: list[list[Stretch]], xy: Array, labels: Array
    ) -> tuple[list[list[Stretch]], Array, Array]:
        """One sensor's files of different hours as one receiver, and the receivers in their order on the ground."""
        station = ranks(labels, xy @ [1, 1j])
        files = ranks(np.array([id(own[0].volume) for own in receivers]))
        sensor, latest, kept = ranks(station, occurrences(ranks(files, station))), dict[int, int](), []
        twice = set[str]()
        for number in sorted(range(len(receivers)), key=lambda number: receivers[number][0].start):
            earlier = receivers[latest[sensor[number]]] if sensor[number] in latest else None
            if earlier and follows(earlier[-1], receivers[number][0]):
                earlier += receivers[number]
            else:
                latest[sensor[number]] = number
                kept.append(number)
                if earlier and (names := (own := receivers[number][0]).volume.trace_map.station_names):
                    twice.add(names[own.column])
        if twice:
            self._doubts.append(
                f"a component of {min(twice)} is in two files that overlap in time, and is taken as two receivers; if "
                "one file is a copy, remove it"
            )
        if len(kept) < len(receivers):
            self._understood.append("files joined in time")
            receivers = self._end_to_end(receivers)
        order = np.sort(kept)
        centred = xy[order] - xy[order].mean(axis=0)
        along = order[np.argsort(centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1], kind="stable")]
        if _path_length(xy, labels, along) < _path_length(xy, labels, order) / 1.5:
            order = along
            self._understood.append("receivers ordered by position, not by their files' names")
        return [receivers[number] for number in order], xy[order], labels[order]

    def _end_to_end(self, receivers: list[list[Stretch]]) -> list[list[Stretch]]:
        seconds = WholeSeconds()
        receivers = [seconds.placed(own) for own in receivers]
        cause = "their starts are given in whole seconds"
        if seconds.moved:
            self._doubts.append(f"{cause}, by which they would overlap, so they are laid end to end")
        if seconds.doubtful:
            self._doubts.append(f"{cause}, so the gaps of under a second that are left between them may be wrong")
        return receivers


def _disagree(earlier: Array, later: Array, lag: float) -> bool:
    """Whether two copies of a stretch do, of which `later` was sampled `lag` samples after the other."""
    if lag and len(later) > 2 * TAPS:
        earlier, later = earlier[TAPS:-TAPS], shifted(later[None], np.array([lag]), len(later))[0, TAPS:-TAPS]
    elif lag:
        # Too few samples to interpolate.
        return False
    return len(later) > 1 and differ(earlier, later)


def _first_of(names: list[str]) -> str:
    return f"{names[0]} and {len(names) - 1:,} more" if len(names) > 1 else names[0]


def _path_length(xy: Array, labels: Array, order: Array) -> float:
    return sum(np.hypot(*np.diff(xy[order[labels[order] == label]], axis=0).T).sum() for label in np.unique(labels))
