"""Telling apart sources that fire in turn, by the paths that they leave. Positions are complex: x + iy, in metres."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from scenarios.survey import Array

# Enough to hold several of a shot's own source, among those of five others.
_NEIGHBOURS = 30
# In usual distances between shots: half the width of a track, and the longest link that is taken on trust.
_CORRIDOR, _SHORT_LINK = 0.3, 4
# Shots that are this many rows apart have half the say in each other's heading.
_ROWS = 24


def find_tracks(places: Array) -> list[Array]:
    """The shots of each track, in their given order. A shot is linked to the next one ahead of it and behind it."""
    xy = np.stack([places.real, places.imag], axis=1)
    distances, nearest = KDTree(xy).query(xy, min(_NEIGHBOURS + 1, len(xy)))
    # The nearest of all may be a second shot at the same station.
    usual = np.median(distances[:, 2]) + 1e-6
    corridor = _CORRIDOR * usual
    steps = places[nearest] - places[:, None]
    shots = np.arange(len(places))
    heading = _headings(steps, nearest, 1 / (1 + np.abs(nearest - shots[:, None]) / _ROWS), corridor)
    seen_from_here, seen_from_there = steps / heading[:, None], steps / heading[nearest]
    in_line = np.maximum(np.abs(seen_from_here.imag), np.abs(seen_from_there.imag)) < corridor
    chosen = distances <= corridor
    for way in (1, -1):
        onwards = in_line & (way * seen_from_here.real > corridor)
        chosen |= onwards & (onwards.cumsum(axis=1) == 1)

    def graph(links: Array) -> sparse.csr_array:
        return sparse.csr_array((links[links], (np.nonzero(links)[0], nearest[links])), shape=(len(xy), len(xy)))

    # On a bend a long link may reach another track, so both of its ends must have chosen it.
    links = graph(chosen & (distances < _SHORT_LINK * usual)) + graph(chosen).multiply(graph(chosen).T)
    count, track = connected_components(links, directed=False)
    return np.split(np.argsort(track, kind="stable"), np.cumsum(np.bincount(track, minlength=count))[:-1])


def _headings(steps: Array, nearest: Array, weights: Array, corridor: float) -> Array:
    """(shots,) the unit direction through each shot in which most of its neighbours lie, give or take its sign."""
    weights = weights * (np.abs(steps) > corridor)
    directions = np.exp(1j * np.angle(steps))

    def closeness(heading: Array) -> Array:
        return weights * np.exp(-(((steps / heading[:, None]).imag / corridor) ** 2))

    support = np.stack([closeness(direction).sum(axis=1) for direction in directions.T], axis=1)
    shots = np.arange(len(steps))
    # Squaring makes a direction and its opposite alike, so that they can be averaged.
    around = (directions[shots, support.argmax(axis=1)] ** 2)[nearest].mean(axis=1)
    # At the end of a track half of its support is missing, so the neighbours' own headings have a say.
    best = directions[shots, (support * (1 + (directions**2 * around.conj()[:, None]).real)).argmax(axis=1)]
    return np.exp(0.5j * np.angle((closeness(best) * steps**2).sum(axis=1)))
