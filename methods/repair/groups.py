"""Running a method on each group of receivers alone: components, cables and gathers of unlike amplitude."""

import copy
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import numpy as np

from methods.contract import Estimate, Method, NotApplicable
from methods.repair.output import as_data
from scenarios import Recording
from scenarios.survey import Array

Run: TypeAlias = Callable[[Method, Recording], Iterator[Estimate]]


def by_group(run: Run, method: Method, recording: Recording) -> Iterator[Estimate]:
    """The groups advance together, a step at a time. Notes and tables are those of the largest.

    A method that cannot run on one of the groups gets all of them at once, each scaled to the same amplitude.
    """
    group = recording.geometry.group
    assert group is not None
    members = [np.flatnonzero(group == label) for label in np.unique(group)]
    members = sorted((own for own in members if recording.blended[own].any()), key=len, reverse=True)
    parts = [_of_receivers(recording, own) for own in members]
    runs = [run(copy.deepcopy(method), part) for part in parts]
    try:
        steps = [next(steps, None) for steps in runs]
    except NotApplicable:
        yield from _balanced(run, method, recording, members)
        return
    latest = [step for step in steps if step]

    def joined(makers: list[Callable[[], Array]]) -> Array:
        data = np.zeros(recording.shape, np.float32)
        for own, part, make in zip(members, parts, makers, strict=True):
            data[:, own] = as_data(make(), part)
        return data

    while len(latest) == len(runs) and any(steps):
        explains = any(step.explained for step in latest)
        explained = partial(joined, [step.explained or step.array for step in latest]) if explains else None
        yield replace(latest[0], data=partial(joined, [step.array for step in latest]), explained=explained)
        steps = [next(steps, None) for steps in runs]
        latest = [step or last for step, last in zip(steps, latest, strict=True)]


def _balanced(run: Run, method: Method, recording: Recording, members: list[Array]) -> Iterator[Estimate]:
    scale = np.ones((recording.shape[1], 1), np.float32)
    for own in members:
        scale[own] = np.abs(recording.blended[own]).mean(dtype=float)
    whole = replace(recording, blended=recording.blended / scale, geometry=replace(recording.geometry, group=None))

    def restored(make: Callable[[], Array]) -> Array:
        return as_data(make(), whole) * scale

    for step in run(method, whole):
        explained = partial(restored, step.explained) if step.explained else None
        yield replace(step, data=partial(restored, step.array), explained=explained)


def _of_receivers(recording: Recording, columns: Array) -> Recording:
    blending = recording.blending.of_receivers(columns)
    return Recording(recording.blended[columns], blending, recording.geometry.of_receivers(columns))
