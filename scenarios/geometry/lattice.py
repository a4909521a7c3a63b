"""Lines and points from source positions: rotated, shot in any order, a little off their stations, with holes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from scenarios.survey import Array

LEAST_SIDE, LEAST_FILL = 3, 0.4
# Lines further apart than this many points share no events that a window could use.
_WIDEST_LINES = 10.5
# How closely positions must keep to a spacing, as the length of their mean phase: 0.45 is a scatter of 0.2 spacings.
_LEAST_REGULARITY = 0.45
_DIRECTIONS_TRIED, _MOST_BINS = 4, 1 << 20


def find_lattice(xy: Array) -> tuple[Array | None, bool]:
    """(shots, 2) line and point in fractions of their spacings, if there is a lattice; and whether an area is shot."""
    centred = xy - xy.mean(axis=0)
    narrow, wide = np.sqrt(np.maximum(np.linalg.eigvalsh(centred.T @ centred / len(xy)), 0))
    if len(xy) < LEAST_SIDE**2 or narrow <= wide / len(xy):
        return None, False
    from scipy.spatial import KDTree

    places = np.unique(centred, axis=0)
    sample = places[:: max(len(places) // 4000, 1)]
    distances, nearest = KDTree(places).query(sample, min(17, len(places)))
    steps = (places[nearest[:, 1:]] - sample[:, None]) @ [1, 1j]
    near = float(np.median(distances[:, 1]))
    fits = [fit for step in _common_steps(steps[:, :8].ravel(), near) if (fit := _fit(centred @ [1, 1j], step))]
    # Along a line, the 16th neighbour is eight times as far as the first. Two lines are narrow beside that distance.
    areal = len(places) > 32 and np.median(distances[:, -1]) < min(6 * near, 2 * narrow)
    return (max(fits, key=lambda fit: fit[0])[1] if fits else None), bool(areal)


def _common_steps(steps: Array, near: float) -> Iterator[complex]:
    """The centres of the clusters among the steps from shots to their neighbours, shortest first."""
    steps = np.r_[steps, -steps]
    for _ in range(_DIRECTIONS_TRIED):
        if not len(steps):
            return
        short = steps[np.abs(steps) <= max(1.5 * near, 1.3 * np.quantile(np.abs(steps), 0.1))]
        seeds = short[:: max(len(short) // 200, 1)]
        crowd = steps[:: max(len(steps) // 5000, 1)]
        centre = seeds[(np.abs(seeds[:, None] - crowd) < 0.35 * near).sum(axis=1).argmax()]
        for _ in range(8):
            centre = steps[np.abs(steps - centre) < 0.45 * max(abs(centre), near)].mean()
        if abs(centre) > 0.3 * near:
            yield complex(centre)
        steps = steps[np.abs((steps * np.exp(-1j * np.angle(centre))).imag) > 0.4 * np.abs(steps)]


def _fit(places: Array, step: complex) -> tuple[float, Array] | None:
    """How well lines along `step` fit, and each shot's line and point."""
    size = abs(step)
    places = places * size / step
    # The direction is settled on the middle of the pattern, and then on more and more of it.
    reach = np.abs(places.real - np.median(places.real))
    for span in 8 * size * 2.0 ** np.arange(np.ceil(np.log2(max(reach.max() / (8 * size), 1))) + 1):
        inner = places[reach <= span]
        turns = np.exp(1j * np.linspace(-0.5, 0.5, 9) * size / min(span, reach.max() or span))
        spacing, _ = max((_period((inner * turn).imag, size) for turn in turns[::2]), key=lambda found: found[1])
        if spacing:
            places = places * max(turns, key=lambda turn: abs(_phase((inner * turn).imag / spacing)))
    spacing, regularity = _period(places.imag, size)
    if regularity < _LEAST_REGULARITY or spacing > _WIDEST_LINES * size:
        return None
    line = places.imag / spacing
    line -= np.angle(_phase(line)) / (2 * np.pi)
    numbers, own = np.unique(np.rint(line).astype(int), return_inverse=True)

    def phases(spacing: float) -> Array:
        waves = np.exp(2j * np.pi * places.real / spacing)
        return np.bincount(own, waves.real) + 1j * np.bincount(own, waves.imag)

    # Each line may start where it likes.
    for width in (0.15, min(size / np.ptp(places.real), 0.02)):
        count = int(min(8 * width * np.ptp(places.real) / size, 60)) + 2
        size = max(size * (1 + np.linspace(-width, width, 2 * count + 1)), key=lambda s: np.abs(phases(s)).sum())
    options = (places.real / size - start[own] for start in _line_starts(phases(size), numbers - numbers[0]))
    stations = np.stack([line, min(options, key=lambda point: np.ptp(np.rint(point)))], axis=1)
    cells = np.rint(stations)
    sides, taken = np.ptp(cells, axis=0) + 1, len(np.unique(cells @ [1, 1j]))
    if min(len(numbers), sides[1]) < LEAST_SIDE or taken < max(LEAST_FILL * sides.prod(), 0.8 * len(places)):
        return None
    return taken / sides.prod() * taken / len(places) * regularity, stations


def _period(values: Array, size: float) -> tuple[float, float]:
    """The longest spacing that `values` keep to, from half of `size` up, and how closely."""
    width = size / 16
    if not size / 2 < np.ptp(values) < _MOST_BINS * width:
        return 0.0, 0.0
    counts = np.bincount(((values - values.min()) / width).astype(int))
    length = 1 << (16 * len(counts)).bit_length()
    power, frequency = np.abs(np.fft.rfft(counts, length)) / len(values), np.fft.rfftfreq(length, width)
    power[(frequency < 1.6 / np.ptp(values)) | (frequency > 2 / size)] = 0
    # Multiples of a frequency fit nearly as well as it does.
    peak = int((power >= 0.75 * power.max()).argmax())
    while power[peak + 1] > power[peak]:
        peak += 1
    return (1 / frequency[peak], float(power[peak])) if peak else (0.0, 0.0)


def _phase(values: Array) -> Any:
    return np.exp(2j * np.pi * values).mean()


def _line_starts(phases: Array, numbers: Array) -> Iterator[Array]:
    """Where each line's points lie, in spacings: moving evenly from line to line, if they do, and each on its own."""
    placed = np.zeros(32 * (numbers[-1] + 1), complex)
    placed[numbers] = phases
    sums = np.fft.fft(placed)
    best = np.abs(sums).argmax()
    if abs(sums[best]) > 0.85 * np.abs(phases).sum():
        yield np.angle(sums[best]) / (2 * np.pi) + np.fft.fftfreq(len(sums))[best] * numbers
    yield _gathered(np.angle(phases) / (2 * np.pi))


def _gathered(fractions: Array) -> Array:
    """The same, give or take whole numbers, but as near one another as can be."""
    ordered = np.sort(fractions)
    last = ordered[np.diff(ordered, append=ordered[0] + 1).argmax()]
    return np.where(fractions > last, fractions - 1, fractions)
