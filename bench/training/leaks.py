"""Which trials score a method on data that it learned from."""

import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from bench.config.components import Component
from bench.config.presets import choices
from bench.config.trial import Trial
from bench.identity import mentions
from bench.identity.reads import content
from bench.training.overlap import TraceIndex
from bench.trial.inputs import load
from scenarios import Survey
from scenarios.data.named import EARTHS, NAMED, public_files
from scenarios.data.shipped import ShippedEarth
from scenarios.errors import InputError
from scenarios.formats.contract import ABSENT

_log = logging.getLogger(__name__)


class Leaks:
    """Data are known by their content, whatever their name. Each set is loaded once.

    Args:
        tuning_counts: the data that a method's config was tuned on count as seen too.
    """

    def __init__(self, tuning_counts: bool = False) -> None:
        self._tuning_counts = tuning_counts
        self._sources: dict[str, list[Component | TraceIndex]] = {}
        self._indices: dict[str, TraceIndex | None] = {}
        self._verdicts: dict[tuple[str, str], bool] = {}

    def is_leak(self, trial: Trial, survey: Callable[[], Survey]) -> bool:
        """Whether the trial's data, which `survey` loads, share samples with its training's or its `trained_on`."""
        method = trial.training.model_key(trial.method) if trial.training else trial.method.identity
        if method not in self._sources:
            declared = getattr(trial.method.build(), "trained_on", ())
            declared = declared if isinstance(declared, list | tuple | set) else [declared]
            if self._tuning_counts:
                declared = [*declared, *trial.method.tuned_on]
            found = [_source(item, trial.method) for item in declared if item is not None]
            self._sources[method] = [*(trial.training.data if trial.training else ()), *filter(None, found)]
        pair = method, trial.data.identity
        if pair not in self._verdicts:
            self._verdicts[pair] = any(self._overlap(one, trial.data, survey) for one in self._sources[method])
        return self._verdicts[pair]

    def _overlap(self, source: Component | TraceIndex, data: Component, survey: Callable[[], Survey]) -> bool:
        if isinstance(source, Component):
            if source.identity == data.identity:
                return True
            # The catalogue's surveys are known to differ from each other and from our synthetics, unfetched.
            if _catalogued(source) and data.target.built_in and not data.values.get("path"):
                return _catalogued(source) == _catalogued(data)
        if self._indices.get(data.identity) is None:
            self._indices[data.identity] = TraceIndex(survey().data)
        other = self._index(source) if isinstance(source, Component) else source
        return any(own and other and own.overlaps(other) for own in map(self._index, [data, *_forms(data)]))

    def _index(self, source: Component) -> TraceIndex | None:
        if source.identity not in self._indices:
            try:
                self._indices[source.identity] = TraceIndex(load(source).data)
            except InputError as error:
                self._indices[source.identity] = None
                _log.warning("it cannot be checked whether the data are a copy of %s: %s", source.name, error)
        return self._indices[source.identity]


def files_of(data: Component) -> set[str]:
    """The digests of the files that these data come from, as a list of what was read would give them."""
    if (name := _catalogued(data)) in EARTHS:
        return {content(ShippedEarth(name, layout).file) for layout in ShippedEarth(name).layouts}
    if name:
        return {file.sha256[:20] for file in public_files(name)}
    paths = mentions.in_values(data.values.get("path") or ())
    return {content(Path(path)) for path in paths} - {ABSENT}


def _catalogued(data: Component) -> str:
    """The name of the real gather, the line or the shipped earth that it is a form of; empty for other data."""
    name = getattr(data.build(), "name", "") if data.target.built_in else ""
    return name if name in NAMED else ""


def _forms(data: Component) -> list[Component]:
    """What counts as the same data: a real survey raw and levelled, or an earth in each of its layouts."""
    if (name := _catalogued(data)) in EARTHS:
        earth = Component.choose("data", name)
        return [earth.with_values({"data.layout": layout}) for layout in ShippedEarth(name).layouts]
    return [Component.choose("data", form) for form in (name, f"{name}_levelled")] if name else []


def _source(item: Any, method: Component) -> Component | TraceIndex | None:
    """An entry of `trained_on`: a choice of data, a file of traces, a Survey or an array."""
    if not isinstance(item, str | os.PathLike):
        return TraceIndex(item.data if isinstance(item, Survey) else np.asarray(item))
    if item in choices("data") and item != "file":
        return Component.choose("data", item)
    for path in (Path(method.folder or "", item), Path(item).expanduser()):
        if path.suffix in (".py", ".yaml", ".yml") and path.is_file():
            return Component.choose("data", str(path))
        if path.exists():
            # Only the samples matter, and an array's file does not say its interval.
            keys = {"data.dt": 0.004} if path.suffix == ".npy" else {}
            return Component.choose("data", "file").with_values({"data.path": str(path), **keys})
    _log.warning(
        "no trial of %s is checked against '%s', which is neither a choice of data nor a file", method.name, item
    )
    return None
