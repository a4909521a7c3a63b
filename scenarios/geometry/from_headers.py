"""The shots and receivers of a file with trace headers."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import ABSENT
from scenarios.formats.segy.trace_header import header_byte
from scenarios.formats.segy.traces import SegyTraces
from scenarios.formats.shared.limits import MAX_TRACES
from scenarios.geometry.positions import positions
from scenarios.geometry.receivers import Receivers, find_receivers
from scenarios.geometry.seismic_traces import SeismicTraces
from scenarios.geometry.shots import other_numbers, piece_key, shot_key, station_numbers
from scenarios.geometry.trace_map import TraceMap, assumed_spacing, ranks
from scenarios.survey import Array, Geometry


class Chosen(NamedTuple):
    """The fields that a user has named, if any."""

    shot: str | int | None
    receiver: str | int | None
    group: str | int | None


def header_trace_map(
    file: SegyTraces, spacing: float, chosen: Chosen, continuous: bool, listed: Array | None
) -> TraceMap:
    """Group the traces by their headers, whatever their order. `listed` are the shots of the firing table."""
    traces = SeismicTraces(file)
    doubts: list[str] = []
    starts = _start_times(traces) if continuous else None
    if continuous and chosen.shot is None:
        shot_name, key = piece_key(traces, None if starts is None else starts[traces.numbers])
    else:
        shot_name, key = shot_key(traces, chosen.shot, listed, doubts)
    ids, shot = np.unique(key, return_inverse=True)
    receivers = find_receivers(traces, shot, chosen.receiver, chosen.group, doubts)
    member = _members(traces, shot, receivers, shot_name)
    source, group, origin = positions(traces, member, spacing, continuous)
    understood = [f"shots by {shot_name}"]
    if member.shape[1] > 1:
        understood.append(f"receivers by {receivers.name}")
    understood.append(origin)
    if len(traces) < file.count:
        understood.append(f"{file.count - len(traces):,} auxiliary traces left aside")
    known = (member != ABSENT) & traces.alive[member]
    of_shot = member[np.arange(len(ids)), known.argmax(axis=1)]
    # A receiver whose traces are all dead goes with the one before it.
    heard = np.maximum.accumulate(np.where(known.any(axis=0), np.arange(known.shape[1]), known.any(axis=0).argmax()))
    of_receiver = member[known.argmax(axis=0), np.arange(known.shape[1])][heard]
    labels = [receivers.part, traces.component]
    labels += [] if chosen.group is None else [traces.field(header_byte(chosen.group))]
    geometry = Geometry(
        source,
        group,
        np.zeros(len(ids), int),
        shot_ids=ids,
        group=ranks(*(label[of_receiver] for label in labels)),
        other_ids=None if continuous or chosen.shot else other_numbers(traces, shot, of_shot),
    )
    delays = traces.headers.delays()
    return TraceMap(
        np.where(member == ABSENT, ABSENT, traces.numbers[member]),
        traces.dead,
        geometry,
        understood,
        doubts,
        located=origin != assumed_spacing(spacing),
        stations=None if continuous else station_numbers(traces, shot, of_shot),
        delays=delays if np.ptp(delays) else float(delays[0]),
        starts=starts,
        components=traces.component[of_receiver],
    )


def _members(traces: SeismicTraces, shot: Array, receivers: Receivers, shot_name: str) -> Array:
    """(shots, receivers): which of `traces` each is, or ABSENT."""
    # A dead trace often has a blank header, which must not make up a receiver.
    placed = traces.alive | (receivers.key != 0) | (0 in receivers.key[traces.alive])
    placed &= receivers.part >= 0
    receiver = ranks(receivers.part[placed], receivers.key[placed])
    shape = int(shot.max()) + 1, int(receiver.max()) + 1
    require(
        shape[0] * shape[1] <= MAX_TRACES,
        f"{traces.file.path}: {shot_name} and {receivers.name} give {shape[0]:,} shots by {shape[1]:,} receivers, "
        f"above the limit of {MAX_TRACES:,} traces; set data.shot_header and data.receiver_header",
    )
    member = np.full(shape, ABSENT)
    for chosen in (~traces.alive[placed], traces.alive[placed]):
        member[shot[placed][chosen], receiver[chosen]] = np.flatnonzero(placed)[chosen]
    return member


def _start_times(traces: SeismicTraces) -> Array | None:
    """The time of the first sample of each of the file's traces, if every live one has a date."""
    year, day, hour, minute, second, nanosecond = traces.headers.stamps().T
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    valid = (year > 1900) & (year < 2200) & (day >= 1) & (day <= 366)
    valid &= (np.minimum(hour, np.minimum(minute, second)) >= 0) & (hour < 24) & (minute < 60) & (second <= 60)
    if not valid[traces.numbers[traces.alive]].all():
        return None
    days = (year - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64) + day - 1
    return ((days * 24 + hour) * 60 + minute) * 60 + second + nanosecond / 1e9 + traces.headers.delays()
