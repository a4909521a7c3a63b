"""What was found in a record, in words."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from methods.repair.diagnosis.coherence import GPS_AHEAD, Coherence
from methods.repair.diagnosis.jumps import Jump
from methods.repair.diagnosis.rows import Rows
from methods.repair.timing import SLIP_REACH, Timing
from scenarios.field import Records
from scenarios.survey import Array

_MOST_NAMED = 12
_NO_FIT = "does not fit this record"
EARLY = (
    "events arrive before their shots, so the record seems to start a fraction of a second later than it is taken to, "
    "and the output lacks the start of every shot. SEG-Y's headers hold whole seconds only; give the exact start as "
    "data.record_start"
)


def all_zero(records: Records) -> str:
    return f"{records.paths[0]} is all zero where the shots are fired, so there is nothing to deblend"


def no_fit(records: Records, holdout_db: float, coherence: Coherence) -> str:
    opening = f"the firing table ({records.table.path}) {_NO_FIT}"
    if coherence.shifts:
        finding = f"{opening}. {shifted(coherence.shifts)}"
        if coherence.coherent and coherence.shifts[0] > 0:
            return f"{finding}. Or else the shots outlast the record length"
        return finding
    return (
        f"{opening}: a hold-out score of {holdout_db:.1f} dB shows no separation, so do not trust the output. Usual "
        "causes: the table of another line; a table that has slipped a row; two clocks (GPS against UTC, a time zone, "
        "data.record_start); a wrong unit of time or --dt; or shots too sparse, noisy or heavily blended to separate"
    )


def shifted(shifts: list[int]) -> str:
    """`shifts` are the whole seconds by which the table fits, the likeliest first."""
    best, span = shifts[0], sorted(map(abs, shifts))
    doubt = f" (any of {span[0]} to {span[-1]} s would do)" if len(shifts) > 1 else ""
    cause = f"GPS time is {GPS_AHEAD} s ahead of UTC" if abs(best) == GPS_AHEAD else "the two may be on other clocks"
    if best == -1:
        cause += ", or the record's start has lost a fraction of a second, as in SEG-Y's headers"
    way, other_way = ("later", "earlier") if best > 0 else ("earlier", "later")
    return (
        f"The table fits after a shift by whole seconds, with every shot {abs(best)} s {way}{doubt}: {cause}. "
        f"Correct the table, or make data.record_start that much {other_way}"
    )


def of_rows(records: Records, rows: Rows) -> list[str]:
    opening = f"the firing table ({records.table.path}) {_NO_FIT}"
    ending = "The shots are separated, but check their numbers"
    if rows.wrapped:
        whose = "previous" if rows.wrapped > 0 else "next"
        return [f"{opening}, but does after a shift by one row: each shot has the {whose} one's time. {ending}"]
    if not rows.unlisted:
        return []
    size = records.shape[0] if records.grid is None else records.grid.stations
    names = dict(zip(records.as_input(np.arange(size)).tolist(), records.shot_ids.tolist(), strict=True))
    places = (
        f"before the first (shot {names[before]})"
        if after is None
        else f"after the last (shot {names[after]})"
        if before is None
        else f"between shots {names[after]} and {names[before]}"
        for after, before in rows.unlisted
    )
    return [
        f"{opening}: a shot that is not listed seems to be fired {_listed(places)}. Either the table lacks it, or it "
        f"has slipped a row, and fits after a shift by one row. {ending}"
    ]


def of_jumps(records: Records, jumps: list[Jump]) -> list[str]:
    """A warning of the largest jump, if there is one."""
    if not jumps:
        return []
    row, receiver, seconds = max(jumps, key=lambda jump: abs(jump.seconds))
    size = records.shape[0] if records.grid is None else records.grid.stations
    shot = records.shot_ids[np.abs(records.as_input(np.arange(size)) - row).argmin()]
    if seconds < 0:
        way, cause = "early", f"the recorder dropped about {-seconds / records.dt:.0f} samples there"
    else:
        way, cause = "late", f"the record holds about {seconds / records.dt:.0f} samples too many there"
    return [
        f"there is a jump in time near shot {shot}: at receiver {receiver}, the shots fired after it arrive "
        f"{1e3 * abs(seconds):.0f} ms {way}, and do so in the output. Either {cause}, or a clock was reset, or a "
        f"station was skipped. For a fault of time, add {seconds:+.3f} s to the later firing times"
    ]


def of_timing(records: Records, timing: Timing | None) -> tuple[list[str], list[str]]:
    """Notes, and warnings."""
    if timing is None:
        return [], []
    notes, warnings, ids = list[str](), list[str](), records.shot_ids
    slips, unplaced = records.as_input(timing.slips), records.as_input(timing.unplaced)
    if timing.jitter.any():
        kept = "" if timing.certain else " for the separation only, since it may be statics: the output keeps it"
        notes.append(f"Timing: shots scatter by {1e3 * timing.scatter:.1f} ms RMS. Corrected{kept}.")
    if slips.any():
        moved = (f"shot {shot} by {slip:+.3f} s" for shot, slip in zip(ids[slips != 0], slips[slips != 0], strict=True))
        notes.append(f"Timing: slipped shots were corrected: {_listed(moved)}.")
    if unplaced.any():
        doubt = (
            f"unlike their neighbours, with no time within {SLIP_REACH:g} s that clearly fits better: "
            f"{_listed(f'shot {shot}' for shot in ids[unplaced])}. Each is a bad shot, or a slip that is not corrected"
        )
        # Good records have their weak or noisy shots too. Beside slips, these are likely to be more of them.
        if slips.any():
            warnings.append(f"some shots are {doubt}")
        else:
            notes.append(f"Timing: some shots are {doubt}.")
    if not (notes or warnings):
        notes.append("Timing: no error found.")
    return notes, warnings


def of_faults(records: Records, table_fits: bool) -> list[str]:
    """What was mended in the raw samples. Under a table that does not fit, silence between shots passes for gaps."""
    faults = records.mender.faults
    return (faults if table_fits else replace(faults, gaps={})).described()


def of_spikes(counts: Array) -> str:
    return f"Spikes: {counts.sum():,.0f} removed {_among(counts)}." if counts.any() else "Spikes: none found."


def of_swell(shares: Array) -> str:
    if not shares.any():
        return "Swell: none found."
    return f"Swell: removed {_among(shares)}, where it was {shares[shares > 0].mean():.0%} of the energy."


def _among(values: Array) -> str:
    return f"from {np.count_nonzero(values):,} of {len(values):,} receivers"


def _listed(items: Iterable[str]) -> str:
    named = list(items)
    if len(named) > _MOST_NAMED:
        return f"{', '.join(named[:_MOST_NAMED])} and {len(named) - _MOST_NAMED:,} more"
    return ", ".join(named)
