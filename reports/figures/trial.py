"""The figures of one trial."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from reports.figures import curves, seismic

_EVENT_COLUMNS = {"receiver", "window", "iteration", "coefficient", "residual_energy"}


def drawings(seen: Any) -> dict[str, Callable[[], Figure]]:
    """By name, a call that draws each. `seen` is a trial's `Sights`."""
    found: dict[str, Callable[[], Figure]] = {}
    for name, (title, axis, sources, panels) in seen.gathers.items():
        plot = seismic.with_difference if "deblended" in panels else seismic.panels
        found[name] = partial(plot, seismic.Gather(panels, seen.dt, axis, sources=sources), title)
    found["firing_times"] = partial(seismic.firing_times, *seen.firing)
    found["convergence"] = partial(curves.convergence, seen.history, seen.title)
    found["quality_by_frequency"] = partial(
        curves.by_frequency, {seen.title: {"deblended": seen.spectra}}, {"deblended": ""}
    )
    if set(seen.events) >= _EVENT_COLUMNS and len(events := pd.DataFrame(seen.events)):
        found["event_decay"] = partial(curves.event_decay, events)
    return found
