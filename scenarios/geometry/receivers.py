"""What tells the traces of a shot apart: components, cables and channels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, require
from scenarios.formats.segy.trace_header import WIDTHS, Field, field_name, header_byte
from scenarios.geometry.seismic_traces import ORDER, POSITION, SeismicTraces
from scenarios.geometry.trace_map import occurrences, ranks
from scenarios.survey import Array

# A header that leaves more of the shot-receiver grid empty than this is not taken to number the receivers.
_LEAST_FILL = 0.25
_LEAST_CABLE_FILL = 0.6
_CHANNEL = "TraceNumber"
_ADVICE = (
    "set data.receiver_header to the field that numbers the receivers, data.group_header to one that numbers cables "
    "or components, or data.shot_header if shots are mixed"
)


class Receivers(NamedTuple):
    """For each trace, `part` and then `key` sort the receivers. `part` is −1 where it is not known."""

    name: str
    part: Array
    key: Array


def find_receivers(
    traces: SeismicTraces, shot: Array, chosen: str | int | None, group_header: str | int | None, doubts: list[str]
) -> Receivers:
    """Parts are made only where they are needed to tell receivers apart, so that unique channels keep their order."""
    named = chosen not in (None, ORDER)
    key = traces.field(Field.CHANNEL)
    if named:
        key = traces.group_place if chosen == POSITION else traces.field(header_byte(str(chosen)))
    names, part = [], np.zeros(len(traces), np.int64)
    repeats = chosen != ORDER and not traces.tell_apart(shot, key)
    if repeats and group_header is not None:
        names, part = [str(group_header)], ranks(traces.field(header_byte(group_header)))
    if repeats and traces.varies(traces.component) and not traces.tell_apart(shot, part, key):
        names, part = [*names, "component"], np.where(traces.alive, ranks(part, traces.component), -1)
    numbered = repeats and chosen != POSITION and not traces.follows(key, shot)
    if numbered and not traces.tell_apart(shot, part, key) and (found := _cables(traces, shot, part, key, doubts)):
        names, part = [*names, f"cable ({found[0]})"], np.where(part < 0, -1, ranks(part, found[1]))
    if named:
        require(
            traces.tell_apart(shot, part, key),
            f"{traces.file.path}: traces of one shot share a value of {chosen}; {_ADVICE}",
        )
        name = str(chosen)
    else:
        name, key = _within_parts(traces, shot, part, chosen == ORDER, doubts)
    return Receivers(", ".join([*names, name]), part, key)


def _within_parts(
    traces: SeismicTraces, shot: Array, part: Array, in_order: bool, doubts: list[str]
) -> tuple[str, Array]:
    record = ranks(shot, part)
    counts = np.bincount(record[part >= 0])
    counts = counts[counts > 0]
    if in_order or counts.max() == 1:
        return "order in the file", occurrences(record)
    keys = {_CHANNEL: traces.field(Field.CHANNEL), POSITION: traces.group_place}
    others = Field.OFFSET, Field.ENSEMBLE, Field.CROSSLINE, Field.RECORD
    keys |= {field_name(byte): key for byte, key in traces.varying(*others).items()}
    most = traces.alive.sum() / (shot.max() + 1) / _LEAST_FILL
    sizes = {name: traces.distinct(part, key) for name, key in keys.items() if traces.varies(key)}
    usable = {name: size for name, size in sizes.items() if size <= most and traces.tell_apart(record, keys[name])}
    if usable:
        name = _best(traces, part, keys, usable)
        return name, keys[name]
    if counts.min() < counts.max() or (_CHANNEL in sizes and not traces.follows(keys[_CHANNEL], shot)):
        raise InputError(
            f"{traces.file.path}: the headers do not settle which receiver each trace is (shots have {counts.min()} "
            f"to {counts.max()} traces, and no field tells them apart on a full grid: are some duplicates?); {_ADVICE}"
        )
    doubts.append(f"no header numbers the receivers, so each shot's traces are taken in file order; {_ADVICE}")
    return "order in the file", occurrences(record)


def _best(traces: SeismicTraces, part: Array, keys: dict[str, Array], usable: dict[str, int]) -> str:
    """Channel numbers, unless they were counted afresh in each shot, so that an absent trace shifts the rest."""
    if _CHANNEL not in usable:
        return min(usable, key=usable.__getitem__)
    channel = ranks(part[traces.alive], keys[_CHANNEL][traces.alive])

    def scatter(xy: Array) -> float:
        xy = xy[traces.alive]
        centres = np.stack([np.bincount(channel, axis) for axis in xy.T], axis=1) / np.bincount(channel)[:, None]
        return float(np.square(xy - centres[channel]).sum())

    towed = not traces.group.any() or scatter(traces.group - traces.source) < scatter(traces.group)
    name, allowed = ("offset", 1) if towed else (POSITION, 2)
    if name in usable and usable[name] <= allowed * usable[_CHANNEL]:
        pairs = traces.distinct(part, keys[_CHANNEL], keys[name])
        if pairs > max(usable[name], usable[_CHANNEL]):
            return name
    return _CHANNEL


def _cables(
    traces: SeismicTraces, shot: Array, part: Array, channel: Array, doubts: list[str]
) -> tuple[str, Array] | None:
    """What tells apart the traces of a shot that share a channel number, if they make up whole cables."""
    record, alive = ranks(shot, part), traces.alive
    cell = ranks(record, channel)
    count = int(np.bincount(cell[alive]).max())

    def options() -> Iterator[tuple[str, Array]]:
        for byte in (Field.CABLE, *WIDTHS):
            for key in traces.varying(byte).values():
                yield field_name(byte), key
        if (across := _across(traces, record, channel, cell, count)) is not None:
            yield "position", across
        if (in_order := _restarts(shot, record, channel, cell)) is not None:
            yield "order in the file", in_order

    for name, cable in options():
        if traces.distinct(cable) == count and traces.tell_apart(cell, cable):
            cable, receiver = ranks(cable), ranks(part, cable, channel)
            channels = np.bincount(cable[alive][np.unique(receiver[alive], return_index=True)[1]])
            if (np.bincount(cable[alive]) >= _LEAST_CABLE_FILL * channels * (shot.max() + 1)).all():
                if name == "order in the file":
                    doubts.append(f"each shot has its channels {count} times, and nothing but their order tells why")
                return name, cable
    return None


def _across(traces: SeismicTraces, record: Array, channel: Array, cell: Array, count: int) -> Array | None:
    """Each trace's cable, counted across the direction in which the channel numbers rise in its shot."""
    known = np.flatnonzero(traces.alive)
    record, xy = ranks(record[known]), traces.group[known] @ [1, 1j]

    def by_record(values: Array) -> Array:
        return (np.bincount(record, values.real) + 1j * np.bincount(record, values.imag))[record]

    size = by_record(np.ones(len(known))).real
    xy, rising = xy - by_record(xy) / size, channel[known] - by_record(channel[known]).real / size
    if not xy.any() or not rising.any():
        return None
    turned = xy * np.exp(-1j * np.angle(by_record(xy * rising)))
    if np.ptp(turned.real) < 1e-3 or np.corrcoef(turned.real, rising)[0, 1] < 0.7:
        return None
    side, cell = turned.imag, ranks(cell[known])
    order = np.lexsort((side, cell))
    full = order[np.bincount(cell)[cell[order]] == count].reshape(-1, count)
    if np.diff(side[full]).min() < 0.1:
        return None
    # Where a trace is absent, the others go by the nearest channel that has them all.
    model = full[np.searchsorted((cell[full[1:, 0]] + cell[full[:-1, 0]]) / 2, cell)]
    cable = np.zeros(len(traces), int)
    cable[known] = sum(side > (side[model[:, n]] + side[model[:, n + 1]]) / 2 for n in range(count - 1))
    return cable


def _restarts(shot: Array, record: Array, channel: Array, cell: Array) -> Array | None:
    """Each trace's cable, where a shot's traces lie together: cable after cable, or channel after channel."""
    if np.count_nonzero(np.diff(shot)) != shot.max():
        return None
    order = np.argsort(record, kind="stable")
    steps, same = np.diff(channel[order]), np.diff(record[order]) == 0
    if (steps[same] >= 0).all():
        # Nothing would show which of the traces is absent.
        return occurrences(cell) if np.ptp(np.bincount(cell)) == 0 else None
    restarts = np.r_[0, np.cumsum(steps * np.sign(np.median(steps[same])) <= 0)]
    cable = np.empty_like(shot)
    cable[order] = restarts - np.maximum.accumulate(np.where(np.r_[True, ~same], restarts, 0))
    return cable
