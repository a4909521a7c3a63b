"""The shots and receivers of a plain array."""

import math

import numpy as np

from scenarios.errors import require
from scenarios.firing.clocks import DAY, UNIX_TIMES, clock_readings
from scenarios.firing.dates import written_days
from scenarios.firing.numbers import CellError
from scenarios.formats.shared.arrays import START_NAMES, ArrayFile
from scenarios.geometry.orientation import check_time_last
from scenarios.geometry.trace_map import TraceMap, assumed_spacing, regular_line
from scenarios.survey import Array, Geometry


def array_trace_map(file: ArrayFile, spacing: float, continuous: bool, grid: tuple[int, int] | None) -> TraceMap:
    """Rows are shots, or receivers in a continuous record. Small arrays beside it may give numbers and positions."""
    lined = not continuous and has_lines(file, grid)
    require(
        (continuous or len(file.shape) > 1) and len(file.shape) <= 3 + lined,
        f"{file.path} has shape {file.shape}; save (shots, samples) or (shots, receivers, samples), or give a grid's "
        "first two axes as data.grid=[lines,shots]. To deblend a continuous record, give --record-length",
    )
    doubts = check_time_last(file, continuous) if file.axes is None else []
    require(
        continuous or file.channels is None,
        f"{file.path} is a node's continuous record ({file.kind}); to deblend it, give --record-length",
    )
    rows = 1 if continuous and len(file.shape) < 3 else math.prod(file.shape[: 1 + lined])
    index = np.arange(file.count).reshape(rows, -1)
    shots, receivers = index.shape
    is_one_shot = file.is_one_shot and shots > 1
    ids = None if continuous or is_one_shot else file.beside("shot_ids")
    require(
        ids is None
        or (ids.shape == (shots,) and (np.abs(ids) < 1e18).all() and len(np.unique(ids[ids % 1 == 0])) == shots),
        f"shot_ids in {file.path} must be {shots} different whole numbers",
    )
    if is_one_shot:
        doubts.append("it is one shot, so by reciprocity each of its traces is taken as a shot into one receiver")
        source, receiver = _stored_positions(file, "receiver", [(shots,)]), _stored_positions(file, "source", [(1,)])
    else:
        source = None if continuous else _stored_positions(file, "source", [(shots,)])
        receiver = _stored_positions(file, "receiver", [(receivers,), (shots, receivers)])
    geometry = Geometry(
        regular_line(shots, spacing) if source is None else source,
        regular_line(receivers, spacing) if receiver is None else receiver,
        np.zeros(shots, int),
        shot_ids=np.arange(shots) if ids is None else ids.astype(np.int64),
    )
    positions = assumed_spacing(spacing) if source is None else "positions from the file"
    starts = _starts(file, receivers, doubts) if continuous and shots == 1 else None
    delay = file.beside("delay")
    delays = np.zeros(shots) if delay is None else _seconds(file, "delay", delay, shots)
    stations, components = zip(*file.channels, strict=True) if file.channels else (None, None)
    return TraceMap(
        index,
        np.zeros(file.count, bool),
        geometry,
        [positions],
        doubts,
        located=source is not None,
        delays=np.repeat(delays, receivers) if np.ptp(delays) else float(delays[0]),
        starts=None if starts is None else starts + delays[0],
        components=None if components is None else np.array([ord(code or " ") for code in components]),
        station_names=stations,
    )


def has_lines(file: ArrayFile, grid: tuple[int, int] | None) -> bool:
    """Whether the array's first two axes are the lines of a grid and the shots of each."""
    return len(file.shape) > 2 and (file.shape[:2] == grid or "line" in (file.axes or ()))


def _starts(file: ArrayFile, count: int, doubts: list[str]) -> Array | None:
    """(count,) seconds, from numbers, or from dates and times in any form that a firing table may have."""
    values = next((found for name in START_NAMES if (found := file.beside(name)) is not None), None)
    if values is None:
        return None
    if values.dtype.kind in "SUM":
        texts = [text.decode(errors="replace") if isinstance(text, bytes) else str(text) for text in values.ravel()]
        try:
            values = _moments([text.strip() for text in texts], doubts)
        except (CellError, ValueError):
            doubts.append(f"its start '{''.join(texts[:1])[:60]}' is not used; write it as 2024-03-01T12:00:01.540")
            return None
    elif values.size:
        # Fibres count milliseconds, microseconds or nanoseconds since 1970.
        units = (
            unit for unit in (1e3, 1e6, 1e9) if UNIX_TIMES[0] < values.max() / unit < UNIX_TIMES[1] <= values.max()
        )
        values = values / next(units, 1.0)
    return _seconds(file, "start_time", values, count)


def _moments(texts: list[str], doubts: list[str]) -> Array:
    """Seconds since 1970."""
    readings = clock_readings(texts)
    days = written_days([reading.date for reading in readings])
    if days.since != "1970":
        raise ValueError("no year")
    if days.doubts:
        doubts.append(f"its date {readings[0].date} is read with the day first; if it is not, set data.record_start")
    return np.array([float(DAY * day + reading.second) for day, reading in zip(days.numbers, readings, strict=True)])


def _seconds(file: ArrayFile, name: str, values: Array, count: int) -> Array:
    """(count,), from one number or from as many."""
    require(
        values.size in (1, count) and (np.abs(values) < 1e10).all(),
        f"{name} in {file.path} must be one number, in seconds",
    )
    return np.broadcast_to(values.ravel().astype(float), count)


def _stored_positions(file: ArrayFile, name: str, shapes: list[tuple[int, ...]]) -> Array | None:
    xy, x = file.beside(f"{name}_xy"), file.beside(f"{name}_x")
    if xy is None and x is not None:
        xy = np.stack([x, np.zeros(x.shape)], axis=-1)
    require(
        xy is None or (xy.shape in [(*shape, 2) for shape in shapes] and (np.abs(xy) < 1e12).all()),
        f"{name}_x in {file.path} must be finite numbers of shape {' or '.join(map(str, shapes))}, "
        f"or {name}_xy the same with a last axis of 2",
    )
    return None if xy is None else xy.astype(np.float64)
