"""Files that follow one another in time, as fibres and seismographs write them."""

import re
from itertools import pairwise

import numpy as np

from scenarios.formats.shared.sample_times import differ
from scenarios.geometry.pieces import Stretch
from scenarios.geometry.trace_map import ranks
from scenarios.geometry.volume import FileVolume
from scenarios.survey import Array


def follows(earlier: Stretch, later: Stretch) -> bool:
    """Whether `later` may go on from `earlier`, after a gap or with an overlap of less than half of it."""
    return later.start > (earlier.start + earlier.end) / 2


def recorders_of(files: list[list[Stretch]]) -> Array:
    """Number the recorders, from 0, of files that give no positions. Each file is given by one receiver's stretches.

    A recorder's files have as many channels and follow one another. Where several recorders ran at once, the files of
    each also begin or end their names alike. The fewest recorders that fit are taken.
    """
    words = [re.findall(r"\d+|[^\W\d_]+", str(own[0].volume.file.path)) for own in files]
    order = np.argsort([own[0].start for own in files], kind="stable")

    def fits(recorder: Array) -> bool:
        return all(
            follows(files[earlier][-1], files[later][0])
            and files[earlier][0].volume.shape[1] == files[later][0].volume.shape[1]
            for earlier, later in pairwise(order[np.argsort(recorder[order], kind="stable")])
            if recorder[earlier] == recorder[later]
        )

    parts = [part for count in range(1, max(map(len, words)) + 1) for part in (slice(count), slice(-count, None))]
    options = [ranks(np.array([" ".join(own[part]) for own in words])) for part in (slice(0), *parts)]
    found = min(filter(fits, options), key=np.max, default=np.arange(len(files)))
    # They keep the order of their first files.
    return ranks(np.unique(found, return_index=True)[1])[found]


class WholeSeconds:
    """Lays files end to end whose headers cut their starts to whole seconds, if they would overlap as stated.

    Attributes:
        moved: whether any file was.
        doubtful: whether a gap of under a second was left, which may be no gap.
    """

    def __init__(self) -> None:
        self.moved = self.doubtful = False
        self._repeats: dict[tuple[FileVolume, FileVolume], bool] = {}

    def placed(self, stretches: list[Stretch]) -> list[Stretch]:
        """One receiver's stretches, in the order of time."""
        starts, ends = np.array([(own.start, own.end) for own in stretches]).T
        seconds, dt = starts - starts[0], stretches[0].volume.dt
        if not stretches[0].volume.file.whole_seconds or np.abs(seconds - np.rint(seconds)).max() > 1e-5:
            return stretches
        waits, placed = starts[1:] - ends[:-1], list(stretches)
        for chain in np.split(np.arange(len(stretches)), np.flatnonzero(np.abs(waits) >= 0.999) + 1):
            own = waits[chain[:-1]]
            late, overlaps = np.r_[0, np.cumsum(own)], chain[:-1][own < -dt / 2]
            if not len(overlaps):
                self.doubtful |= bool((own > dt / 2).any())
            elif np.ptp(late) < 1 and not self._repeat(*stretches[overlaps[0] : overlaps[0] + 2]):
                # Seconds are cut off and not rounded, so the latest of the stamps is the nearest to the truth.
                for number, shift in zip(chain, late.max() - late, strict=True):
                    placed[number] = stretches[number]._replace(start=stretches[number].start + shift)
                self.moved = True
        return placed

    def _repeat(self, earlier: Stretch, later: Stretch) -> bool:
        """Whether the samples bear the stated overlap out. One receiver answers for all of the two files."""
        files = earlier.volume, later.volume
        if files not in self._repeats:
            first, second = (
                own.joined(*own.volume.read(np.array([own.column]), finite=False))[0] for own in (earlier, later)
            )
            shared = min(round((earlier.end - later.start) / later.volume.dt), len(first), len(second))
            self._repeats[files] = not differ(first[-shared:], second[:shared])
        return self._repeats[files]
