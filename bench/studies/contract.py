"""The contract that a method must keep for its scores to mean anything."""

import copy
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from bench.config.components import Component
from bench.config.grid import expand
from bench.config.settings import TrainingKeys
from bench.keys import Keys, parameters, split, unknown
from bench.loading.targets import describe_error
from bench.trial.inputs import load
from bench.trial.job import Job
from bench.trial.metrics import Scorer
from bench.trial.training import Examples, fitted
from bench.workers.worker import run_alone
from methods import NotApplicable
from methods.pseudo import PseudoDeblending
from methods.repair import Repair
from methods.repair.running import last_estimate
from methods.shared.descent import spread_residual
from scenarios import Recording, Schedule, Survey, record
from scenarios.data.layered import Layered
from scenarios.data.vsp import Vsp
from scenarios.errors import InputError, require
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered
from scenarios.survey import Array

# A method is checked on the first of these that it can run on.
_EASY_CASES = (
    (Layered(shots=40, receivers=2, samples=250, spacing=10), Continuous(ratio=2)),
    (Layered(shots=32, samples=250, spacing=10), Dithered(max_delay=0.5)),
    (Vsp(lines=16, shots_per_line=16, samples=128, planes=1), Continuous(ratio=2)),
)
# What a method that learns is trained on, unless train_on says otherwise: another earth, which needs no download.
_LESSON = Layered(shots=64, receivers=2, samples=400, spacing=10, seed=1)
# About 1e-6 and 1e6. Powers of two change no rounding, which a greedy or unconverged solver would magnify.
_SCALES = (2.0**-20, 2.0**20)
_SCALE_TOLERANCE_DB = 0.05
_LEAST_GAIN_DB = 1.0


def check_named(keys: Keys) -> tuple[str, Iterator[tuple[str, bool, str]]]:
    """The name of the method that the keys of `check` describe, and its rules as `check` gives them."""
    require("method" in keys, "say which method to check, as in: deblend-bench check method=mine.py")
    for key in split(keys, known := ["method", "repair", *parameters(TrainingKeys)])[1]:
        raise unknown("key", key, known)
    trial, *others = expand(keys).trials
    require(not others, "check takes one method with one config, not several")
    examples = None
    if trial.training:
        surveys = [load(data) for data in trial.training.data] if keys.get("train_on") else [_LESSON.load()]
        examples = Examples(surveys, trial.training.blends)
    return trial.method.name, check(trial.method, trial.repair, examples)


def check(method: Component, repair: Repair, examples: Examples | None = None) -> Iterator[tuple[str, bool, str]]:
    """Each rule, whether it is kept, and what was seen. A method that learns is first trained on `examples`."""
    blueprint = method.blueprint

    def deblend(recording: Recording) -> Array:
        with blueprint.in_place():
            blueprint.rewind()
            return last_estimate(blueprint.build(), repair, recording).array()

    def is_steady_alone() -> bool:
        """Whether two fresh workers give the same."""
        job = Job("", "", "check", schedule, blueprint, repair, 1)
        return len({run_alone(job, survey).scores.get("q_db") for _ in range(2)}) == 1

    try:
        if examples:
            with blueprint.in_place():
                blueprint = replace(blueprint, model=fitted(method.build(), examples))
        survey, schedule, given, estimate = _first_run(deblend)
        truth, recording = record(survey, schedule)
        yield "shape and type", True, ""
        finite = bool(np.isfinite(estimate).all())
        yield "finite output", finite, "" if finite else "the estimate holds NaN or infinite values"
        changed = [
            name for name, array in _arrays(recording).items() if _arrays(given)[name].tobytes() != array.tobytes()
        ]
        yield (
            "input left unchanged",
            not changed,
            f"it wrote to {', '.join(changed)}; work on a copy" if changed else "",
        )
        if finite:
            yield (
                "the same result for the same seed",
                *_repeats(deblend(copy.deepcopy(recording)), estimate, is_steady_alone),
            )
            yield from _behaviour(deblend, truth, recording, estimate, method.target.load() is PseudoDeblending)
    except (Exception, SystemExit) as error:
        yield "runs, and gives the right shape and type", False, describe_error(error)


def _first_run(deblend: Callable[[Recording], Array]) -> tuple[Survey, Schedule, Recording, Array]:
    """The case that it ran on, the recording as it left it, and its estimate."""
    reasons = []
    for data, scenario in _EASY_CASES:
        survey = data.load()
        schedule = scenario.schedule(survey, 0)
        _, given = copy.deepcopy(record(survey, schedule))
        try:
            return survey, schedule, given, deblend(given).copy()
        except NotApplicable as reason:
            reasons.append(str(reason))
    raise InputError(f"it is n/a on a line, shot in two ways, and on a grid: {'; '.join(dict.fromkeys(reasons))}")


def _repeats(again: Array, estimate: Array, is_steady_alone: Callable[[], bool]) -> tuple[bool, str]:
    if np.abs(again - estimate).max() <= 1e-6 * np.abs(estimate).max():
        return True, ""
    if is_steady_alone():
        return False, "it remembers other recordings; keep nothing from one call to the next, as in a module's variable"
    return False, "two runs differ, even in fresh processes; seed the random numbers"


def _behaviour(
    deblend: Callable[[Recording], Array], truth: Survey, recording: Recording, estimate: Array, baseline: bool
) -> Iterator[tuple[str, bool, str]]:
    quality = Scorer(truth, recording.blending.fired).quality

    def at_scale(scale: float) -> Array:
        return deblend(replace(copy.deepcopy(recording), blended=recording.blended * np.float32(scale))) / np.float32(
            scale
        )

    shift = np.max([abs(quality(at_scale(scale)) - quality(estimate)) for scale in _SCALES])
    kept = bool(shift <= _SCALE_TOLERANCE_DB)
    advice = "" if kept else "; make thresholds relative to the data"
    yield "indifference to amplitude scale", kept, f"×2^-20 and ×2^20 move quality by {shift:.3f} dB{advice}"
    if baseline:
        yield "gain on an easy case", True, "none is asked of the baseline, which gain is measured from"
    else:
        yield "gain on an easy case", *_gain(quality, truth, recording, estimate)


def _gain(quality: Callable[[Array], float], truth: Survey, recording: Recording, estimate: Array) -> tuple[bool, str]:
    """Turning the interference down with the signal raises q_db by 3 dB and more, yet separates nothing."""
    pseudo, shared = recording.pseudo_deblended(), spread_residual(recording, np.zeros_like(estimate))
    scaled = (each * (np.vdot(each, truth.data) / np.vdot(each, each)) for each in (pseudo, shared))
    gain, beyond = quality(estimate) - quality(pseudo), quality(estimate) - max(map(quality, scaled))
    seen = f"{gain:z.1f} dB over pseudo-deblending, and {beyond:z.1f} dB over the best rescaling of it"
    if beyond >= _LEAST_GAIN_DB:
        return True, seen
    return False, f"it gains nothing by separating: {seen}, where {_LEAST_GAIN_DB:g} dB is needed"


def _arrays(recording: Recording) -> dict[str, Array]:
    parts = {"blended": recording.blended, "times": recording.times, **vars(recording.geometry)}
    return {name: part for name, part in parts.items() if isinstance(part, np.ndarray)}
