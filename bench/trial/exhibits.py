"""What a trial keeps for the eye: gathers, curves, tables and figures, as artifacts."""

import io
from typing import Any

import numpy as np
import pandas as pd

from bench.trial.evaluation import DECAY, SECTIONS, Result
from reports.figures import curves, seismic
from reports.figures.seismic import Gather
from reports.figures.style import render
from scenarios import Recording, Survey
from scenarios.survey import Array

_MOST_TRACES = 800


def tables(result: Result) -> dict[str, bytes]:
    return {
        f"{_file_name(name)}.csv": pd.DataFrame(dict(columns)).to_csv(index=False).encode()
        for name, columns in result.last.tables.items()
    }


def exhibits(result: Result, truth: Survey, recording: Recording, title: str, draw: bool) -> dict[str, bytes]:
    """The arrays that reports compare methods by and, with `draw`, this trial's own figures."""
    picks = _picks(truth)
    pseudo = recording.pseudo_deblended()
    gathers = {
        domain: Gather(
            {"clean": truth.data[at], "pseudo-deblended": pseudo[at], "deblended": result.estimate[at]},
            truth.dt,
            axis,
            sources=truth.geometry.vessel[at[0]] if axis == "Shot" else None,
        )
        for domain, (at, axis) in picks.items()
    }
    del pseudo
    frequencies, signal, error = result.scorer.spectra(result.estimate)
    history = np.array(result.outcome.curve)
    shown = gathers["receiver"].panels
    buffer = io.BytesIO()
    np.savez_compressed(
        buffer,
        gathers=(np.stack(list(shown.values())) / (np.abs(shown["clean"]).max() or 1))
        .clip(-6e4, 6e4)
        .astype(np.float16),
        dt=truth.dt,
        spectra=np.stack([frequencies, signal, error]),
        curve=history,
        sources=truth.geometry.vessel[picks["receiver"][0][0]],
        firing_times=recording.times,
        firing_shots=truth.geometry.numbers,
        firing_sources=truth.geometry.vessel,
        record_length=truth.record_length,
    )
    if not draw:
        return {SECTIONS: buffer.getvalue()}
    figures = {
        f"{domain}_gather": seismic.with_difference(gather, f"{title}: common {domain}")
        for domain, gather in gathers.items()
    }
    figures["firing_times"] = seismic.firing_times(recording.times, truth.geometry.vessel, truth.record_length)
    figures["convergence"] = curves.convergence(history, title)
    figures["quality_by_frequency"] = curves.by_frequency(
        {title: {"deblended": np.stack([frequencies, signal, error])}}, {"deblended": ""}
    )
    figures |= _model_figures(result, truth, recording, picks["receiver"][0])
    return {SECTIONS: buffer.getvalue()} | {f"{name}.png": render(figure, "png")[0] for name, figure in figures.items()}


def decay(recording: Recording, hertz: tuple[float, ...]) -> dict[str, bytes]:
    """The singular values and curvelet coefficients of frequency slices, which are a property of the scenario."""
    from methods.shared.decay import decay_curves

    found = decay_curves(recording, hertz)
    buffer = io.BytesIO()
    named: dict[str, Any] = {f"{kind}, {domain}, {at:g} Hz": values for (kind, domain, at), values in found.items()}
    np.savez_compressed(buffer, **named)
    return {DECAY: buffer.getvalue()}


def _picks(truth: Survey) -> dict[str, tuple[tuple[Any, Any], str]]:
    """For each domain that the data allow, the (shots, receivers) index of one gather, and what its traces are."""
    geometry = truth.geometry
    lines = geometry.gathers
    if geometry.grid and len(lines) == 1:
        lines = [np.arange(geometry.shots).reshape(geometry.grid)[geometry.grid[0] // 2]]
    # Each source gets an equal share of the picture, from the middle of its shots.
    most = max(_MOST_TRACES // len(lines), 1)
    shots = np.concatenate([line[max(len(line) - most, 0) // 2 :][:most] for line in lines])
    picks: dict[str, tuple[tuple[Any, Any], str]] = {"receiver": ((shots, geometry.receivers // 2), "Shot")}
    if geometry.receivers > 1:
        own = geometry.gathers[0]
        picks["shot"] = ((own[len(own) // 2], np.arange(geometry.receivers)), "Receiver")
        source, receiver = geometry.along_line()
        offsets = np.abs(receiver[shots] - source[shots, None])
        # The nearest trace of each shot makes a section only where the receivers are about as dense as the shots.
        if np.ptp(offsets.min(axis=1)) <= 2 * np.median(np.abs(np.diff(source))) and np.ptp(offsets):
            picks["offset"] = ((shots, offsets.argmin(axis=1)), "Shot")
    return picks


def _model_figures(result: Result, truth: Survey, recording: Recording, at: tuple[Array, int]) -> dict[str, Any]:
    """For a method that explains the record by a model: Figures 7 and 8 of Shipilova and others (2020)."""
    figures = {}
    if result.last.explained:
        explained = result.last.explained()
        residue = recording.blending.adjoint(recording.residual(explained))
        shots, receiver = at
        for number, own in enumerate(truth.geometry.gathers, 1):
            index = np.intersect1d(own, shots), receiver
            panels = {"clean": truth.data[index], "explained": explained[index], "residue": residue[index]}
            if len(index[0]):
                figures[f"explained_source_{number}"] = seismic.panels(
                    Gather(panels, truth.dt, "Shot"), f"Source {number}"
                )
    events = pd.DataFrame(dict(result.last.tables.get("events", {})))
    if len(events) and {"receiver", "window", "iteration", "coefficient", "residual_energy"} <= set(events):
        figures["event_decay"] = curves.event_decay(events)
    return figures


def _file_name(name: str) -> str:
    return "".join(character if character.isalnum() else "_" for character in name)
