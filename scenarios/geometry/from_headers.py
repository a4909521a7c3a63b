"""The shots and receivers of a file with trace headers."""

import numpy as np
from segyio import TraceField

from scenarios.errors import InputError, require
from scenarios.formats.limits import MAX_TRACES
from scenarios.formats.segy import SegyFile, header_byte
from scenarios.geometry.spread import ABSENT, Spread, assumed_spacing, regular_line
from scenarios.survey import Array, Geometry

# Trace identification codes: dead and dummy; time break, uphole, sweep, timing, gun and vibrator signals.
_DEAD, _AUXILIARY = (2, 3), (*range(4, 11), *range(18, 22))
# A header that leaves more of the shot-receiver grid empty than this is not taken to number the receivers.
_LEAST_FILL = 0.25
_ORDER, _POSITION = "order", "position"


def header_spread(
    file: SegyFile, spacing: float, shot_header: str | int | None, receiver_header: str | int | None, continuous: bool
) -> Spread:
    """Group the traces by their headers, whatever their order. A continuous record's "shots" are its pieces."""
    headers = _Headers(file)
    doubts: list[str] = []
    pieces = continuous and shot_header is None
    shot_name, shot_key = _piece_key(headers) if pieces else _shot_key(headers, shot_header, doubts)
    ids, shot = np.unique(shot_key, return_inverse=True)
    receiver_name, receiver_key = _receiver_key(headers, shot, receiver_header, doubts)
    # A dead trace often has a blank header, which must not make up a receiver.
    placed = headers.alive | (receiver_key != 0) | (0 in receiver_key[headers.alive])
    names, receiver = np.unique(receiver_key[placed], return_inverse=True)
    require(
        len(ids) * len(names) <= MAX_TRACES,
        f"{file.path}: {shot_name} and {receiver_name} give {len(ids):,} shots by {len(names):,} receivers, above the "
        f"limit of {MAX_TRACES:,} traces; set data.shot_header and data.receiver_header",
    )
    member = np.full((len(ids), len(names)), ABSENT)
    for chosen in (~headers.alive[placed], headers.alive[placed]):
        member[shot[placed][chosen], receiver[chosen]] = np.flatnonzero(placed)[chosen]
    source, group, positions = _positions(headers, member, spacing)
    understood = [f"shots by {shot_name}", *[f"receivers by {receiver_name}"] * (len(names) > 1), positions]
    if len(headers.traces) < file.count:
        understood.append(f"{file.count - len(headers.traces):,} auxiliary traces left aside")
    if headers.varies(headers.field(TraceField.DelayRecordingTime)):
        doubts.append("the traces' recording delays (bytes 109-110) differ, and are not applied; align them first")
    index = np.where(member == ABSENT, ABSENT, headers.traces[member])
    return Spread(
        index, headers.dead, Geometry(source, group, np.zeros(len(ids), int), shot_ids=ids), understood, doubts
    )


class _Headers:
    """The header fields of a file's seismic traces, auxiliary ones left out."""

    def __init__(self, file: SegyFile) -> None:
        self.file = file
        kind = file.field(TraceField.TraceIdentificationCode)
        self.dead = np.isin(kind, _DEAD)
        self.traces = np.flatnonzero(~np.isin(kind, _AUXILIARY))
        self.alive = ~self.dead[self.traces]
        require(self.alive.any(), f"{file.path}: every trace is marked dead or auxiliary in bytes 29-30")
        self.source, self.group = (xy[self.traces] for xy in file.positions())

    def field(self, name: str | int) -> Array:
        return self.file.field(header_byte(name))[self.traces]

    def distinct(self, key: Array) -> int:
        return len(np.unique(key[self.alive]))

    def varies(self, values: Array) -> bool:
        return bool(np.ptp(values[self.alive], axis=0).any())


def _shot_key(headers: _Headers, chosen: str | int | None, doubts: list[str]) -> tuple[str, Array]:
    """What tells the shots apart, and each trace's shot number."""
    in_order = np.arange(len(headers.traces))
    if chosen == _ORDER:
        return "order in the file", in_order
    if chosen not in (None, _POSITION):
        return str(chosen), headers.field(str(chosen))
    for counter in () if chosen else ("FieldRecord", "EnergySourcePoint"):
        if headers.varies(key := headers.field(counter)):
            return counter, key
    if chosen or headers.varies(headers.source):
        return "source position", np.unique(_place_numbers(headers.source), return_inverse=True)[1]
    advice = "set data.shot_header to the field that numbers the shots, or to 'order' for one trace a shot"
    keys = {name: headers.field(name) for name in ("TraceNumber", "offset")}
    keys["receiver position"] = _place_numbers(headers.group)
    repeating = [name for name, key in keys.items() if headers.varies(key)]
    if not repeating:
        keys = {name: headers.field(name) for name in ("TRACE_SEQUENCE_LINE", "TRACE_SEQUENCE_FILE")}
    name = next((name for name, key in keys.items() if len(np.unique(key)) == len(key)), None)
    require(
        name or not repeating,
        f"{headers.file.path}: no header numbers the shots, yet {' and '.join(repeating)} values repeat; {advice}",
    )
    stacked = headers.file.layout.start and all(headers.varies(headers.field(axis)) for axis in ("iline", "xline"))
    doubts.append(
        "no header numbers the shots, so each trace is taken as one, counted from 0; "
        + ("for a volume, set data.shot_header=iline data.receiver_header=xline" if stacked else advice)
    )
    return (name, np.unique(keys[name], return_inverse=True)[1]) if name else ("order in the file", in_order)


def _piece_key(headers: _Headers) -> tuple[str, Array]:
    """Field records are consecutive pieces of a continuous record, unless they merely count its traces."""
    key = headers.field("FieldRecord")
    return "FieldRecord", key * (len(np.unique(key)) < len(key))


def _receiver_key(headers: _Headers, shot: Array, chosen: str | int | None, doubts: list[str]) -> tuple[str, Array]:
    """What tells a shot's traces apart, and a number for each trace that sorts the receivers."""
    alive = headers.alive
    advice = "set data.receiver_header to the field that numbers the receivers, or data.shot_header if shots are mixed"

    def clashes(key: Array) -> Array:
        """The shot of each pair of live traces that `key` does not tell apart."""
        cells = np.sort((shot[alive] << 32) + (key[alive] & 0xFFFFFFFF))
        return np.flatnonzero(np.bincount(cells[1:][cells[1:] == cells[:-1]] >> 32))

    if chosen not in (None, _ORDER):
        key = _place_numbers(headers.group) if chosen == _POSITION else headers.field(str(chosen))
        require(not len(clashes(key)), f"{headers.file.path}: traces of one shot share a value of {chosen}; {advice}")
        return str(chosen), key
    counts = np.bincount(shot)
    in_order = np.empty_like(shot)
    in_order[np.argsort(shot, kind="stable")] = np.arange(len(shot)) - np.repeat(np.cumsum(counts) - counts, counts)
    if chosen or counts.max() == 1:
        return "order in the file", in_order
    keys = {"TraceNumber": headers.field("tracf"), _POSITION: _place_numbers(headers.group)}
    keys |= {name: headers.field(name) for name in ("offset", "CDP", "CROSSLINE_3D")}
    varying = {name: headers.distinct(key) for name, key in keys.items() if headers.varies(key)}
    most = alive.sum() / len(counts) / _LEAST_FILL
    usable = {name: count for name, count in varying.items() if count <= most and not len(clashes(keys[name]))}
    if usable:
        name = _best_receiver_key(headers, keys, usable)
        return name, keys[name]
    if counts.min() < counts.max() or "TraceNumber" in varying:
        raise InputError(
            f"{headers.file.path}: the headers do not settle which receiver each trace is (shots have {counts.min()} "
            f"to {counts.max()} traces, and no field tells them apart on a full grid: are some duplicates?); {advice}"
        )
    doubts.append(f"no header numbers the receivers, so each shot's traces are taken in file order; {advice}")
    return "order in the file", in_order


def _best_receiver_key(headers: _Headers, keys: dict[str, Array], usable: dict[str, int]) -> str:
    """Channel numbers, unless they were counted afresh in each shot, so that an absent trace shifts the rest."""
    best = min(usable, key=usable.__getitem__)
    if "TraceNumber" not in usable:
        return best
    channel = keys["TraceNumber"]
    number = np.unique(channel[headers.alive], return_inverse=True)[1]

    def scatter(xy: Array) -> float:
        xy = xy[headers.alive]
        centres = np.stack([np.bincount(number, axis) for axis in xy.T], axis=1) / np.bincount(number)[:, None]
        return float(np.square(xy - centres[number]).sum())

    towed = not headers.group.any() or scatter(headers.group - headers.source) < scatter(headers.group)
    name, allowed = ("offset", 1) if towed else (_POSITION, 2)
    if name in usable and usable[name] <= allowed * usable["TraceNumber"]:
        pairs = headers.distinct((channel << 32) + (keys[name] & 0xFFFFFFFF))
        if pairs > max(usable[name], usable["TraceNumber"]):
            return name
    return "TraceNumber"


def _place_numbers(xy: Array) -> Array:
    """Number the different places along their longer axis, from 1; 0 for a blank position among others."""
    x, y = xy.T if np.ptp(xy[:, 0]) >= np.ptp(xy[:, 1]) else xy.T[::-1]
    number = np.unique(x + 1j * y, return_inverse=True)[1] + 1
    blank = ~xy.any(axis=1)
    # The origin is a real place only where the survey reaches it.
    elsewhere = xy[~blank]
    far = len(elsewhere) and np.abs(elsewhere).max(axis=1).min() > np.ptp(elsewhere, axis=0).max()
    return np.where(blank, 0, number) if far else number


def _positions(headers: _Headers, member: Array, spacing: float) -> tuple[Array, Array, str]:
    """Source (shots, 2) and receiver positions, and where they came from. Absent traces get likely ones."""
    shots, receivers = member.shape
    known = (member != ABSENT) & headers.alive[member]
    offset = np.outer(headers.field("offset") * headers.file.metres_a_unit, [1.0, 0.0])[member]
    source, group = _mean(headers.source[member], known, axis=1), headers.group[member]
    origin = "positions from the coordinates"
    if not headers.varies(headers.source) and not headers.varies(headers.group):
        if receivers == 1 and np.ptp(offset[known], axis=0).any():
            return -_mean(offset, known, axis=1), np.zeros((1, 2)), "positions from the offsets"
        source, group, origin = regular_line(shots, spacing), 0 * group, assumed_spacing(spacing)
    elif not headers.varies(headers.source) and receivers == 1:
        return _mean(group, known, axis=1), source[:1], "source and receiver positions exchanged, by reciprocity"
    elif not headers.varies(headers.source):
        source, origin = regular_line(shots, spacing), assumed_spacing(spacing)
    if not group[known].any():
        if not offset[known].any() or (receivers == 1 and origin.startswith("positions")):
            return source, regular_line(receivers, spacing), origin
        group = source[:, None] + offset
    fixed = _mean(group, known, axis=0)
    if np.abs(group - fixed)[known].max() < 1e-3:
        return source, fixed, origin
    towed = source[:, None] + _mean(group - source[:, None], known, axis=0)
    likely = min(towed, np.broadcast_to(fixed, group.shape), key=lambda guess: np.abs(guess - group)[known].sum())
    return source, np.where(known[..., None], group, likely), origin


def _mean(xy: Array, known: Array, axis: int) -> Array:
    """The mean of the known (shots, receivers, 2) positions along `axis`, interpolated where there are none."""
    counts = known.sum(axis=axis)
    have = np.flatnonzero(counts)
    means = (xy * known[..., None]).sum(axis=axis)[have] / counts[have, None]
    return np.stack([np.interp(np.arange(len(counts)), have, values) for values in means.T], axis=1)
