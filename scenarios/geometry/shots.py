"""What tells the shots of a file apart."""

import numpy as np

from scenarios.errors import require
from scenarios.formats.segy.trace_header import Field, field_name, header_byte
from scenarios.geometry.overlaps import shared_samples
from scenarios.geometry.seismic_traces import ORDER, POSITION, SeismicTraces, blank, place_numbers
from scenarios.geometry.trace_map import ranks
from scenarios.survey import Array

# Fields that are meant to number shots, and others that do so in some files that are sorted by receiver.
_MEANT = (Field.RECORD, Field.SOURCE_POINT, Field.SHOT_POINT)
_BORROWED = (Field.CHANNEL, Field.ENSEMBLE, Field.IN_ENSEMBLE, Field.INLINE, Field.CROSSLINE)
_ADVICE = "set data.shot_header to the field that numbers the shots, or to 'order' for one trace a shot"
# A source may move this share of the way to the next shot within one record.
_DRIFT = 0.3


def shot_key(
    traces: SeismicTraces, chosen: str | int | None, listed: Array | None, doubts: list[str]
) -> tuple[str, Array]:
    """What tells the shots apart, and each trace's shot number. `listed` are the shots of the firing table."""
    if chosen == ORDER:
        return "order in the file", np.arange(len(traces))
    if chosen == POSITION:
        return "source position", ranks(place_numbers(traces.source))
    if chosen is not None:
        return str(chosen), traces.field(header_byte(chosen))
    meant = traces.varying(*_MEANT)
    usual = next((byte for byte in meant if byte != Field.SHOT_POINT), None)
    if listed is not None and (usual is None or not _has(meant[usual], listed)):
        for byte, key in (meant | traces.varying(*_BORROWED)).items():
            likely = byte in meant or traces.distinct(key) <= 1.25 * len(listed)
            if likely and _has(key, listed) and _numbers_shots(traces, key):
                return field_name(byte), key
    if usual is not None and (whole := _despite_leftovers(traces, meant[usual])):
        name, key, kind = whole
        doubts.append(
            f"it is {kind}, whatever {field_name(usual)} says, so each trace is taken as a shot, counted from 0"
        )
        return name, ranks(key)
    if usual is not None:
        return _checked(traces, usual, meant, listed, doubts)
    if traces.varies(traces.source):
        return "source position", ranks(place_numbers(traces.source))
    if meant and not traces.tell_apart(key := meant[Field.SHOT_POINT]) and _numbers_shots(traces, key):
        return field_name(Field.SHOT_POINT), key
    return _one_trace_each(traces, doubts)


def piece_key(traces: SeismicTraces, starts: Array | None) -> tuple[str, Array]:
    """Field records are consecutive pieces of a continuous record, unless they merely count its traces."""
    record = traces.field(Field.RECORD)
    if not traces.tell_apart(record) and (traces.varies(record) or starts is None):
        return "FieldRecord", record
    if starts is not None and traces.varies(starts):
        # The pieces of one receiver lie in one place and follow one another.
        receiver = ranks(traces.group_place, traces.component)
        order = np.lexsort((starts, receiver))
        same = np.diff(receiver[order]) == 0
        waits, numbers = np.diff(starts[order])[same], traces.numbers[order]
        duration = traces.file.samples * max(traces.file.intervals(), default=np.inf)
        is_spaced = waits.any() and np.median(waits[waits > 0]) > duration / 2
        if is_spaced or (waits.any() and shared_samples(traces.file, numbers[:-1][same], numbers[1:][same])):
            return "start time", ranks(starts)
    return "FieldRecord", 0 * record


def other_numbers(traces: SeismicTraces, shot: Array, first: Array) -> Array | None:
    """(shots, numberings): the fields that are meant to number the shots, and do. `first` is a trace of each."""
    keys = [key for key in traces.varying(*_MEANT).values() if len(np.unique(key[first])) == len(first)]
    keys = [key[first] for key in keys if (key == key[first][shot])[traces.alive].all()]
    return np.stack(keys, axis=1) if keys else None


def station_numbers(traces: SeismicTraces, shot: Array, first: Array) -> Array | None:
    """(shots, 2) line and point, if the in-line field and one other give every shot a pair of its own."""
    points = Field.CROSSLINE, Field.SHOT_POINT, Field.SOURCE_POINT, Field.RECORD
    if not traces.varying(Field.INLINE):
        return None
    keys = traces.varying(Field.INLINE, *points)
    own = {byte: key[first] for byte, key in keys.items() if (key == key[first][shot])[traces.alive].all()}
    for byte in points if Field.INLINE in own else ():
        if byte in own and len(np.unique(own[byte])) < len(first) / 1.5:
            return np.stack([own[Field.INLINE], own[byte]], axis=1)
    return None


def _despite_leftovers(traces: SeismicTraces, key: Array) -> tuple[str, Array, str] | None:
    """What orders the traces of a single gather in which `key` varies but numbers no shots, and what that gather is."""
    sizes = np.unique(key[traces.alive], return_counts=True)[1]
    if not np.ptp(sizes) or traces.varies(traces.source):
        return None
    if traces.source.any() and not traces.varying(Field.RECORD) and traces.tell_apart(traces.group_place):
        channel = traces.field(Field.CHANNEL)
        if traces.tell_apart(channel):
            return field_name(Field.CHANNEL), channel, "one shot"
        return "receiver position", traces.group_place, "one shot"
    is_placed = traces.varies(traces.group) or traces.varying(Field.CHANNEL, Field.OFFSET)
    if not is_placed and traces.tell_apart(midpoint := traces.field(Field.ENSEMBLE)):
        return field_name(Field.ENSEMBLE), midpoint, "one stacked line"
    return None


def _checked(
    traces: SeismicTraces, usual: int, meant: dict[int, Array], listed: Array | None, doubts: list[str]
) -> tuple[str, Array]:
    """The usual field, unless it counts receivers or traces, or starts again in each gather or on each line."""
    name, key = field_name(usual), meant[usual]
    located = traces.varies(traces.source)
    misplaced = _misplaced(traces, key) if located else 0.0
    if located and not misplaced and not _shares_places(traces, key):
        return name, key
    is_receiver = traces.varies(traces.group) and traces.follows(traces.group_place, key)
    if is_receiver and listed is not None and _has(key, listed) and (misplaced or not located):
        return name, key
    if not located:
        return _without_positions(traces, usual, meant, is_receiver, doubts)
    place = place_numbers(traces.source)
    receivers_repeat = traces.group.any() and 2 * traces.distinct(traces.group_place) <= traces.alive.sum()
    # In a stack every trace has a place of its own, and lines stand in for shots.
    if not (receivers_repeat or traces.distinct(place) < 0.75 * traces.alive.sum()):
        return name, key
    places = traces.distinct(place)
    for byte, other in (meant | traces.varying(*_BORROWED)).items():
        if byte != usual and traces.distinct(other) <= 1.25 * places and _numbers_shots(traces, other):
            return field_name(byte), other
    sizes = np.unique(place[traces.alive], return_counts=True)[1]
    if (misplaced > 0.25 or 2 * sizes.min() >= np.median(sizes)) and _numbers_shots(traces, place):
        return _by_place(ranks(place), key, name, doubts)
    if misplaced:
        doubts.append(f"the source moves within some of the shots that {name} numbers; if they are mixed, {_ADVICE}")
    return name, key


def _without_positions(
    traces: SeismicTraces, usual: int, meant: dict[int, Array], is_receiver: bool, doubts: list[str]
) -> tuple[str, Array]:
    key = meant[usual]
    for byte, other in meant.items():
        if byte != usual and is_receiver and not traces.follows(other, key) and _numbers_shots(traces, other):
            return field_name(byte), other
    line = traces.varying(Field.INLINE).get(Field.INLINE)
    # A line's number changes seldom from trace to trace, and a cable's within every shot.
    slow = line is not None and np.count_nonzero(np.diff(line)) < np.count_nonzero(np.diff(key))
    if line is not None and slow and not _numbers_shots(traces, key) and _numbers_shots(traces, ranks(line, key)):
        for byte, other in meant.items():
            if _numbers_shots(traces, other):
                return field_name(byte), other
        doubts.append(f"{field_name(usual)} starts again on each line, so the shots are counted from 0 in file order")
        return f"INLINE_3D and {field_name(usual)}", _in_file_order(ranks(line, key))
    return field_name(usual), key


def _by_place(place: Array, key: Array, name: str, doubts: list[str]) -> tuple[str, Array]:
    """An absent trace lowers the later numbers of a gather that counts its own traces, so the highest is the true."""
    highest = np.full(place.max() + 1, key.min())
    np.maximum.at(highest, place, key)
    if len(np.unique(highest)) == len(highest):
        return f"source position, numbered by {name}", highest[place]
    doubts.append(f"{name} does not follow the source, so the shots go by position, counted from 0 in file order")
    return "source position", _in_file_order(place)


def _in_file_order(key: Array) -> Array:
    return ranks(np.unique(key, return_index=True)[1])[key]


def _has(key: Array, listed: Array) -> bool:
    return bool(np.isin(listed, key).all())


def _numbers_shots(traces: SeismicTraces, key: Array) -> bool:
    """Whether each value has one source position, and no receiver twice."""
    if traces.varies(traces.source) and _misplaced(traces, key):
        return False
    if traces.varies(traces.group):
        return traces.tell_apart(key, traces.group_place, traces.component) or (
            traces.tell_apart(key, traces.group_place, channel := traces.field(Field.CHANNEL))
            and traces.distinct(channel) * traces.distinct(key) <= 2 * len(traces)
        )
    record = traces.field(Field.RECORD)
    receiver = record if traces.distinct(record) * traces.distinct(key) <= 2 * len(traces) else 0 * record
    return traces.tell_apart(key, traces.field(Field.CHANNEL), receiver, traces.component)


def _misplaced(traces: SeismicTraces, key: Array) -> float:
    """The share of traces whose source is not where that of the first with the same `key` is."""
    known = traces.alive & ~blank(traces.source)
    xy = traces.source[known]
    _, first, shot = np.unique(key[known], return_index=True, return_inverse=True)
    step = np.median(np.hypot(*np.diff(xy[first], axis=0).T)) if len(first) > 1 else 0
    return float(np.mean(np.hypot(*(xy - xy[first][shot]).T) > _DRIFT * step))


def _shares_places(traces: SeismicTraces, key: Array) -> bool:
    """Whether `key` has far more values than the source has places."""
    xy = traces.source[np.unique(key, return_index=True)[1]]
    return len(xy) > 1.5 * len(np.unique(xy @ [1, 1j]))


def _one_trace_each(traces: SeismicTraces, doubts: list[str]) -> tuple[str, Array]:
    keys = {field_name(byte): key for byte, key in traces.varying(Field.CHANNEL, Field.OFFSET).items()}
    if traces.varies(traces.group_place):
        keys["receiver position"] = traces.group_place
    repeating = list(keys)
    if not repeating:
        keys = {field_name(byte): traces.field(byte) for byte in (Field.IN_LINE, Field.IN_FILE)}
    name = next((name for name, key in keys.items() if len(np.unique(key)) == len(key)), None)
    require(
        name or not repeating,
        f"{traces.file.path}: no header numbers the shots, yet {' and '.join(repeating)} values repeat; {_ADVICE}",
    )
    stacked = traces.file.layout.start and len(traces.varying(Field.INLINE, Field.CROSSLINE)) == 2
    doubts.append(
        "no header numbers the shots, so each trace is taken as one, counted from 0; "
        + ("for a volume, set data.shot_header=iline data.receiver_header=xline" if stacked else _ADVICE)
    )
    return (name, ranks(keys[name])) if name else ("order in the file", np.arange(len(traces)))
