"""Clean data and where it was shot."""

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scenarios.errors import InputError, require, require_positive

Array: TypeAlias = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Geometry:
    """Positions in metres, and how the shots are organised.

    Attributes:
        source_xy: (shots, 2).
        receiver_xy: (receivers, 2) for a fixed spread, (shots, receivers, 2) for a moving one.
        vessel: (shots,), the vessel that fired each shot, numbered from 0.
        grid: (lines, shots per line) where the shots, in order, fill a grid.
        live: (shots, receivers), False at dead or absent traces; None if all are there.
        shot_ids: (shots,), what a firing table calls each shot; None for the row number.
        group: (receivers,), the same for receivers that may share a window and a scale: those of one component,
            one cable and a like amplitude. None if all may.
        sequence: where a file's shots were laid out on `grid`, the row of each, in the order of their numbers.
            The other rows are stations with no shot.
        other_ids: (shots, numberings), what other fields of a file's headers call each shot.
    """

    source_xy: Array
    receiver_xy: Array
    vessel: Array
    grid: tuple[int, int] | None = None
    live: Array | None = None
    shot_ids: Array | None = None
    group: Array | None = None
    sequence: Array | None = None
    other_ids: Array | None = None

    @classmethod
    def line(cls, source_x: Array, receiver_x: Array, vessel: Array | None = None) -> "Geometry":
        """A 2-D line along x. `receiver_x` is (receivers,) or, for a moving spread, (shots, receivers)."""
        source_xy, receiver_xy = (np.stack([x, np.zeros(np.shape(x))], axis=-1) for x in (source_x, receiver_x))
        return cls(source_xy, receiver_xy, np.zeros(len(source_x), int) if vessel is None else vessel)

    @property
    def shots(self) -> int:
        return len(self.source_xy)

    @property
    def receivers(self) -> int:
        return self.receiver_xy.shape[-2]

    @property
    def numbers(self) -> Array:
        """(shots,), what a firing table calls each shot."""
        return np.arange(self.shots) if self.shot_ids is None else self.shot_ids

    @property
    def gathers(self) -> list[Array]:
        """The shot indices of each vessel. Events are continuous along one of these, not across them."""
        return [np.flatnonzero(self.vessel == vessel) for vessel in np.unique(self.vessel)]

    @property
    def evenly_spaced(self) -> bool:
        """Whether all steps from shot to shot are alike. Such positions, often assumed, add nothing to the order."""
        steps = np.diff(self.source_xy, axis=0)
        return bool(np.allclose(steps, steps[:1], rtol=0, atol=1e-3))

    def of_shots(self, rows: Array) -> "Geometry":
        """These shots alone, as a sequence."""
        by_shot = ["source_xy", "vessel", "live", "shot_ids", "other_ids"]
        if self.receiver_xy.ndim == 3:
            by_shot.append("receiver_xy")
        chosen = {name: values[rows] for name in by_shot if (values := getattr(self, name)) is not None}
        return replace(self, grid=None, sequence=None, **chosen)

    def shot_from(self, source_xy: Array) -> "Geometry":
        """With the sources there instead. A moving spread goes with them."""
        moved = (source_xy - self.source_xy)[:, None] if self.receiver_xy.ndim == 3 else 0
        return replace(self, source_xy=source_xy, receiver_xy=self.receiver_xy + moved)

    def of_receivers(self, columns: Array | slice) -> "Geometry":
        group = None if self.group is None else self.group[columns]
        return replace(
            self,
            receiver_xy=self.receiver_xy[..., columns, :],
            live=None if self.live is None else self.live[:, columns],
            group=group if group is not None and len(np.unique(group)) > 1 else None,
        )

    def numbers_for(self, listed: Array) -> Array:
        """(shots,), the first numbering that has all the shots that a firing table lists, or else the usual one."""
        numberings = [self.numbers, *([] if self.other_ids is None else self.other_ids.T)]
        return next((numbers for numbers in numberings if np.isin(listed, numbers).all()), self.numbers)

    def at_stations(self, values: Array, fill: float) -> Array:
        """(shots, ...) values that are in the order of `sequence`, as rows of the grid, with `fill` in its holes."""
        if self.sequence is None:
            return values
        placed = np.full((self.shots, *values.shape[1:]), fill, values.dtype)
        placed[self.sequence] = values
        return placed

    def along_line(self) -> tuple[Array, Array]:
        """Source (shots,) and receiver (shots, receivers) positions, projected on the shots' main direction."""
        centred = self.source_xy - self.source_xy.mean(axis=0)
        direction = np.linalg.eigh(centred.T @ centred)[1][:, -1] if centred.any() else np.array([1.0, 0.0])
        direction = direction * np.sign(direction[np.abs(direction).argmax()])
        return self.source_xy @ direction, np.broadcast_to(self.receiver_xy @ direction, (self.shots, self.receivers))


@dataclass(frozen=True, eq=False)
class Survey:
    """Unblended data, (shots, receivers, samples) in float32, sampled every `dt` seconds.

    Attributes:
        stamps: (shots, 6), when a file's headers say that each shot was fired: year, day of the year, hour, minute,
            second and nanosecond.
    """

    data: Array
    dt: float
    geometry: Geometry
    stamps: Array | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "data", np.ascontiguousarray(self.data, dtype=np.float32))
        require_positive(self, "dt")
        expected = (self.geometry.shots, self.geometry.receivers)
        require(
            self.data.ndim == 3 and self.data.shape[:2] == expected and self.data.size,
            f"the data have shape {self.data.shape}; (shots, receivers, samples) must start with {expected} "
            "and not be empty",
        )
        low, high = self.data.min(), self.data.max()
        if not (np.isfinite(low) and np.isfinite(high)):
            shot, receiver, sample = np.argwhere(~np.isfinite(self.data))[0]
            raise InputError(
                f"the data hold NaN or infinite values, first at shot {shot}, receiver {receiver}, sample {sample}; "
                "replace them with zeros"
            )
        require(low or high, "the data are all zero, so there is nothing to deblend; check the file and the selection")

    @classmethod
    def from_array(
        cls, array: ArrayLike, dt: float, source_xy: ArrayLike | None = None, receiver_xy: ArrayLike | None = None
    ) -> "Survey":
        """A survey from unblended data that are in memory.

        Args:
            array: (shots, samples) or (shots, receivers, samples).
            dt: seconds a sample.
            source_xy: metres, as (shots,) along a line or as (shots, 2). By default the shots are 25 m apart.
            receiver_xy: likewise, (receivers,) or (receivers, 2); or (shots, receivers, 2) for a moving spread.

        Example:
            >>> bench.run(data=Survey.from_array(np.load("gather.npy"), dt=0.004), method="wiener")
        """
        data = np.asarray(array)
        require(
            data.ndim in (2, 3) and data.dtype.kind in "fiu",
            f"the array is {data.dtype} of shape {data.shape}; "
            "give real numbers, as (shots, samples) or (shots, receivers, samples)",
        )
        data = data[:, None] if data.ndim == 2 else data
        shots, receivers = data.shape[:2]
        sources = _positions("source_xy", source_xy, [(shots, 2)])
        spread = _positions("receiver_xy", receiver_xy, [(receivers, 2), (shots, receivers, 2)])
        return cls(data.astype(np.float32), dt, Geometry(sources, spread, np.zeros(shots, int)))

    @property
    def record_length(self) -> float:
        """Seconds."""
        return self.data.shape[2] * self.dt

    def as_shot(self) -> "Survey":
        """Without a grid's holes, and in the order of the shots' numbers."""
        rows = self.geometry.sequence
        if rows is None:
            return self
        stamps = None if self.stamps is None else self.stamps[rows]
        return Survey(self.data[rows], self.dt, self.geometry.of_shots(rows), stamps)


def _positions(name: str, given: ArrayLike | None, shapes: list[tuple[int, ...]]) -> Array:
    """In one of `shapes`. Places along a line, whether given or nominal, lie on the x axis."""
    places = 25.0 * np.arange(shapes[0][0]) if given is None else np.array(given, float)
    if places.ndim == 1:
        places = np.stack([places, np.zeros(len(places))], axis=1)
    require(
        places.shape in shapes and np.isfinite(places).all(),
        f"{name} does not fit the data; give finite positions of shape {shapes[0][:1]} or {shapes[0]}",
    )
    return places
