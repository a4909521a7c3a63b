"""What a trial keeps for the eye: gathers, curves and tables. The command's own process draws them."""

import io
import zipfile
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from bench.trial.evaluation import DECAY, SECTIONS, Result
from scenarios import Recording, Survey
from scenarios.survey import Array

_MOST_TRACES = 800


class Sights(NamedTuple):
    """All that a trial's own figures show.

    Attributes:
        gathers: by the figure's name, its title, what its traces are, their sources, and its panels by title.
        history: rows of (iteration, q_db, misfit, seconds).
        spectra: hertz, with the energy of the clean data and of the error.
        events: a pursuit's table of that name, if it gave one.
    """

    title: str
    dt: float
    gathers: dict[str, tuple[str, str, Array | None, dict[str, Array]]]
    firing: tuple[Array, Array, float]
    history: Array
    spectra: Array
    events: dict[str, Any]


def tables(result: Result) -> dict[str, bytes]:
    import pandas as pd  # Slow to load, and few methods give tables.

    return {
        f"{_file_name(name)}.csv": pd.DataFrame(dict(columns)).to_csv(index=False).encode()
        for name, columns in result.last.tables.items()
    }


def sights(result: Result, truth: Survey, recording: Recording, title: str) -> Sights:
    picks, pseudo, vessel, gathers = _picks(truth), recording.pseudo_deblended(), truth.geometry.vessel, {}
    for domain, (at, axis) in picks.items():
        panels = {"clean": truth.data[at], "pseudo-deblended": pseudo[at], "deblended": result.estimate[at]}
        gathers[f"{domain}_gather"] = (
            f"{title}: common {domain}",
            axis,
            vessel[at[0]] if axis == "Shot" else None,
            panels,
        )
    if result.last.explained:  # As Figures 7 and 8 of Shipilova and others (2020).
        explained, (shots, receiver) = result.last.explained(), picks["receiver"][0]
        residue = recording.blending.adjoint(recording.residual(explained))
        for number, own in enumerate(truth.geometry.gathers, 1):
            if len((at := (np.intersect1d(own, shots), receiver))[0]):
                panels = {"clean": truth.data[at], "explained": explained[at], "residue": residue[at]}
                gathers[f"explained_source_{number}"] = f"Source {number}", "Shot", None, panels
    firing, spectra = (recording.times, vessel, truth.record_length), np.stack(result.scorer.spectra(result.estimate))
    events = dict(result.last.tables.get("events", {}))
    return Sights(title, truth.dt, gathers, firing, np.array(result.outcome.curve), spectra, events)


def sections(seen: Sights, truth: Survey) -> dict[str, bytes]:
    """The arrays that reports compare methods by."""
    *_, sources, panels = seen.gathers["receiver_gather"]
    scaled = np.stack(list(panels.values())) / (np.abs(panels["clean"]).max() or 1)
    arrays = {"gathers": scaled.clip(-6e4, 6e4).astype(np.float16), "dt": seen.dt, "sources": sources}
    arrays |= {"spectra": seen.spectra, "curve": seen.history, "firing_shots": truth.geometry.numbers}
    return {
        SECTIONS: packed(
            arrays | dict(zip(("firing_times", "firing_sources", "record_length"), seen.firing, strict=True))
        )
    }


def packed(arrays: Mapping[str, Any]) -> bytes:
    """As a .npz file. NumPy's own level of compression takes three times as long, and gains little on samples."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as file:
                np.save(file, array)
    return buffer.getvalue()


def decay(recording: Recording, hertz: tuple[float, ...]) -> dict[str, bytes]:
    """The singular values and curvelet coefficients of frequency slices, which are a property of the scenario."""
    from methods.shared.decay import decay_curves

    found = decay_curves(recording, hertz)
    return {DECAY: packed({f"{kind}, {domain}, {at:g} Hz": values for (kind, domain, at), values in found.items()})}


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


def _file_name(name: str) -> str:
    return "".join(character if character.isalnum() else "_" for character in name)
