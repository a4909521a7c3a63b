"""From clean data to a recording: firing times, missing shots, noise and field conditions."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, replace

import numpy as np

from scenarios.blending import Blending
from scenarios.conditions import Conditions, add_spikes, slip_errors, swell
from scenarios.errors import require, require_within
from scenarios.recording import Recording
from scenarios.survey import Array, Geometry, Survey

_FIRING, _GAPS, _NOISE, _TIMING, _SLIPS, _SPIKES, _SWELL = range(7)


@dataclass(frozen=True, eq=False)
class Schedule:
    """One realisation of a scenario.

    Attributes:
        times: (shots,) seconds on one clock, as logged; NaN for a shot that is not fired.
        vessel: (shots,), where the scenario shares the shots among vessels itself.
        strength: (shots,) amplitude factors of the sources.
        noise_db: signal-to-noise ratio of the continuous record; None for no noise.
        seed: of the noise and the conditions.
        geometry: in place of the survey's, where the scenario knows better where the shots were fired.
        portable_noise: as the scenario's key of that name.
    """

    times: Array
    vessel: Array | None = None
    strength: Array | None = None
    noise_db: float | None = None
    seed: int = 0
    conditions: Conditions = field(default_factory=Conditions)
    geometry: Geometry | None = None
    portable_noise: bool = False

    def true_times(self) -> Array:
        """(shots,) when the shots really fire. No method is told."""
        faults = self.conditions
        jitter = faults.timing_error * _stream(self.seed, _TIMING).standard_normal(len(self.times))
        slips = slip_errors(~np.isnan(self.times), faults.slips, faults.slip, _stream(self.seed, _SLIPS))
        return self.times + jitter + slips


@dataclass(frozen=True, kw_only=True)
class Scenario(Conditions, ABC):
    """A way of shooting. A subclass gives the firing times; this class drops shots, and adds noise and faults.

    Attributes:
        missing: the fraction of shots that are not fired.
        gap: missing shots come in runs of this many neighbours; 1 scatters them.
        noise_db: energy of the continuous record over that of the added white noise, in dB.
        portable_noise: draw that noise from the one stream that NumPy promises never to change, which is slower.
    """

    missing: float = 0.0
    gap: int = 1
    noise_db: float | None = None
    portable_noise: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require(0 <= self.missing < 1, f"missing is a fraction from 0 to below 1 (0.3 for 30%), not {self.missing}")
        require_within(self, "gap", 1)
        require_within(self, "noise_db", -100, 300)

    @abstractmethod
    def fire(self, survey: Survey, rng: np.random.Generator) -> Schedule | Array:
        """The firing time of every shot in seconds, or a Schedule if vessels or strengths are set too."""

    def schedule(self, survey: Survey, seed: int) -> Schedule:
        """Times, gaps, noise and each condition have their own random streams: changing one leaves the others alone."""
        if survey.geometry.sequence is not None:
            return _on_grid(self.schedule(survey.as_shot(), seed), survey.geometry)
        fired = self.fire(survey, _stream(seed, _FIRING))
        schedule = fired if isinstance(fired, Schedule) else Schedule(fired)
        times = np.array(schedule.times, dtype=np.float64)
        shots = survey.geometry.shots
        require(times.shape == (shots,), f"the scenario gave firing times of shape {times.shape} for {shots} shots")
        require(not np.isinf(times).any(), "the scenario gave an infinite firing time; use NaN for a missing shot")
        listed = np.flatnonzero(~np.isnan(times))
        count = round(self.missing * len(listed))
        require(count < len(listed), f"no shot is left to fire, of {shots}; lower scenario.missing or list more shots")
        left = len(listed) - count
        require(self.slips <= left, f"slips={self.slips} is more than the {left} shots that are fired; lower it")
        first = np.nanmin(times)
        times[listed[_gaps(len(listed), count, self.gap, _stream(seed, _GAPS))]] = np.nan
        conditions = Conditions(**{key.name: getattr(self, key.name) for key in fields(Conditions)})
        schedule = replace(schedule, noise_db=self.noise_db, portable_noise=self.portable_noise)
        return replace(schedule, times=times - first, seed=seed, conditions=conditions)


def record(survey: Survey, schedule: Schedule) -> tuple[Survey, Recording]:
    """Shoot the survey. Returns the truth to score against (vessels and strengths applied) and the recording."""
    if schedule.geometry is not None:
        survey = replace(survey, geometry=schedule.geometry)
    if schedule.vessel is not None:
        survey = replace(survey, geometry=replace(survey.geometry, vessel=schedule.vessel, grid=None))
    if schedule.strength is not None:
        survey = replace(survey, data=survey.data * schedule.strength.astype(np.float32)[:, None, None])
    blending = Blending(schedule.times, survey.dt, survey.data.shape[2], survey.geometry.live)
    blended = blending.fired_at(schedule.true_times()).forward(survey.data)
    _disturb(blended, survey.dt, schedule)
    return survey, Recording(blended, blending, survey.geometry)


def _disturb(blended: Array, dt: float, schedule: Schedule) -> None:
    """Add noise, swell and spikes in place, each sized by the clean record."""
    faults, seed = schedule.conditions, schedule.seed
    if schedule.noise_db is None and faults.swell_db is None and not faults.spikes:
        return
    rms, peaks = np.sqrt(np.mean(np.square(blended, dtype=np.float64))), np.abs(blended).max(axis=1)
    if schedule.noise_db is not None:
        if schedule.portable_noise:
            noise = np.random.RandomState([seed, _NOISE]).standard_normal(blended.shape).astype(np.float32)
        else:
            noise = _stream(seed, _NOISE).standard_normal(blended.shape, dtype=np.float32)
        blended += noise * np.float32(rms * 10 ** (-schedule.noise_db / 20))
    if faults.swell_db is not None:
        blended += swell(blended.shape, dt, _stream(seed, _SWELL)) * np.float32(rms * 10 ** (-faults.swell_db / 20))
    if faults.spikes:
        add_spikes(blended, faults.spikes, faults.spike_size * peaks, _stream(seed, _SPIKES))


def achieved_ratio(times: Array, record_length: float) -> float:
    """Record length over the mean interval between the shots that were fired."""
    fired = times[~np.isnan(times)]
    span = float(np.ptp(fired))
    return record_length * (len(fired) - 1) / span if span else float(len(fired))


def share_among_vessels(survey: Survey, vessels: int) -> Array:
    """(shots,) vessel numbers: the survey's own if it has that many, or else equal consecutive parts of its line."""
    geometry = survey.geometry
    own = len(geometry.gathers)
    if own == vessels:
        return np.unique(geometry.vessel, return_inverse=True)[1]
    require(own == 1, f"the data were shot by {own} vessels and the scenario has {vessels}; make them agree")
    require(
        geometry.shots >= vessels, f"{vessels} vessels need {vessels} shots or more; the data have {geometry.shots}"
    )
    return np.arange(geometry.shots) * vessels // geometry.shots


def _on_grid(schedule: Schedule, geometry: Geometry) -> Schedule:
    """From the order of shooting to the grid's. Vessels share the grid, unless their sources differ in strength."""
    schedule, times = replace(schedule, geometry=None), geometry.at_stations(schedule.times, np.nan)
    if schedule.strength is None:
        return replace(schedule, times=times, vessel=None)
    vessel = None if schedule.vessel is None else geometry.at_stations(schedule.vessel, 0)
    return replace(schedule, times=times, vessel=vessel, strength=geometry.at_stations(schedule.strength, 1))


def _stream(seed: int, purpose: int) -> np.random.Generator:
    return np.random.default_rng([seed, purpose])


def _gaps(shots: int, count: int, gap: int, rng: np.random.Generator) -> Array:
    """`count` of `shots` indices, in runs of `gap`; every placing of the runs is equally likely."""
    runs = -(-count // gap)
    kept_before = np.sort(rng.choice(shots - count + runs, runs, replace=False)) - np.arange(runs)
    return np.arange(count) + kept_before[np.arange(count) // gap]
