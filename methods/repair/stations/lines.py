"""The lines that one vessel's shots lie on. Positions are complex: x + iy, in metres."""

import numpy as np
from scipy.ndimage import minimum_filter1d

from scenarios.survey import Array

# Fewer shots than this are strays, and not a line.
FEWEST_SHOTS = 5
# In usual steps: a line ends at a gap longer than the first, or at a move to one side longer than the second.
_LONGEST_GAP, _WIDEST_SIDESTEP = 16, 2
# Positions that put a smaller share of the shots on lines are not understood.
_LEAST_ON_LINES = 0.7


def find_lines(places: Array) -> list[Array]:
    """The shots of each line, in order along it, without the strays. Empty if the positions show no lines."""
    shots = np.arange(len(places))
    if len(shots) < FEWEST_SHOTS or (places == places[0]).all():
        return []
    if not _is_steady(places):
        # Imported only here: SciPy's trees and graphs take longer to load than most lines take to find.
        from methods.repair.stations.tracks import find_tracks

        tracks = [track for track in find_tracks(places) if len(track) >= FEWEST_SHOTS]
        lines = [line for track in tracks for run in _in_order(places, track) for line in _cut(places, run)]
        # Any scatter holds some tracks by chance, but those are hardly straighter than the scatter itself.
        if _cover(lines, places) and _zigzag(places, lines) < _zigzag(places, [shots]) / 4:
            return sorted(lines, key=np.min)
    lines = _cut(places, shots)
    return lines if _cover(lines, places) else []


def join_side_by_side(lines: list[Array], places: Array) -> tuple[list[Array], Array]:
    """The lines, with those that advance together made one; and `places`, with their shots moved on to one track."""
    together: list[list[Array]] = []
    for line in lines:
        if together and line.min() < max(map(np.max, together[-1])):
            together[-1].append(line)
        else:
            together.append([line])
    joined, places = [], places.copy()
    for group in together:
        shots, start, end = np.sort(np.concatenate(group)), *places[max(group, key=len)[[0, -1]]]
        heading = np.exp(1j * np.angle(end - start))
        along = ((places[shots] - start) / heading).real
        if len(group) > 1 and np.mean(np.diff(along) > 0) >= 0.9:
            places[shots] = start + along * heading
            joined.append(shots)
        else:
            joined += group
    return joined, places


def _cover(lines: list[Array], places: Array) -> bool:
    return sum(map(len, lines)) >= _LEAST_ON_LINES * len(places)


def _is_steady(places: Array) -> bool:
    """Whether nearly every step goes on within 45° of the one before it."""
    steps = np.diff(places)
    turns = steps[1:] * steps[:-1].conj()
    return bool(np.mean(turns.real > np.abs(turns.imag)) >= 0.9)


def _zigzag(places: Array, lines: list[Array]) -> float:
    """The usual change of direction from one step to the next, in radians. Standing still counts as a right angle."""
    steps = [np.diff(places[line]) for line in lines]
    turns = np.concatenate([own[1:] * own[:-1].conj() for own in steps])
    return float(np.quantile(np.where(turns == 0, np.pi / 2, np.abs(np.angle(turns))), 0.75))


def _in_order(places: Array, track: Array) -> list[Array]:
    """A track's shots in order along it. If every station was shot as often as the next, each visit is a run."""
    if _is_steady(places[track]):
        return [track]
    centred = places[track] - places[track].mean()
    along = (centred * np.exp(-0.5j * np.angle(np.sum(centred**2)))).real
    order = np.argsort(along if along[0] <= along[-1] else -along, kind="stable")
    steps = np.abs(np.diff(along[order]))
    stations = [np.sort(own) for own in np.split(track[order], np.flatnonzero(steps > 0.3 * steps.mean()) + 1)]
    counts = np.array([len(own) for own in stations])
    visits = int(np.median(counts))
    if visits == 1 or np.mean(counts == visits) < 0.9:
        return [track[order]]
    return [np.array([own[visit] for own in stations if visit < len(own)]) for visit in range(visits)]


def _cut(places: Array, run: Array) -> list[Array]:
    """Cut a run where it jumps or turns back. It is cut again without its strays, which must not break a line."""
    for _ in range(2):
        if len(run) < FEWEST_SHOTS:
            return []
        pieces = np.split(run, np.flatnonzero(_breaks(np.diff(places[run]))) + 1)
        lines = [piece for piece in pieces if len(piece) >= FEWEST_SHOTS]
        if len(lines) in (0, len(pieces)):
            break
        run = np.concatenate(lines)
    return lines


def _breaks(steps: Array) -> Array:
    """(steps,) True for one that does not lead along a line."""
    lengths = np.abs(steps)
    usual = np.median(lengths)
    headings = np.pad(steps / np.maximum(lengths, 1e-9), 3, mode="reflect")
    of_three = (headings[:-2] + headings[1:-1] + headings[2:]) / 3
    before, after = of_three[:-4], of_three[4:]
    from_before, from_after = (steps * np.exp(-1j * np.angle(heading)) for heading in (before, after))
    sideways = np.minimum(np.abs(from_before.imag), np.abs(from_after.imag)) > _WIDEST_SIDESTEP * usual
    backwards = np.maximum(from_before.real, from_after.real) < -usual / 2
    onwards = (before * after.conj()).real
    turns_round = (onwards < -0.5) & (onwards == minimum_filter1d(onwards, 5))
    return (lengths > _LONGEST_GAP * usual) | sideways | backwards | turns_round
