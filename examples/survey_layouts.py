"""What `repair.stations` gains for `wiener` at ratio 2, on the test gathers and on `layered`. Prints a Markdown table.

python examples/survey_layouts.py [REALISATIONS]
"""

import sys
from dataclasses import replace

import numpy as np

from bench.trial.metrics import Scorer
from methods.repair import Repair
from methods.repair.running import last_estimate
from methods.wiener import Wiener
from scenarios import Survey, record
from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous


def in_turn(survey: Survey, data: np.ndarray) -> Survey:
    """The rows of `data` as the shots of two guns, 50 m apart."""
    source_xy = survey.geometry.source_xy + np.outer(np.arange(len(data)) % 2, [0, 50])
    return Survey(data, survey.dt, survey.geometry.shot_from(source_xy))


def unlike_guns(survey: Survey, seed: int) -> Survey:
    """Each gun shoots one half of the gather."""
    shots = np.arange(len(survey.data))
    return in_turn(survey, survey.data[shots // 2 + shots % 2 * -(-len(shots) // 2)])


def like_guns(survey: Survey, seed: int) -> Survey:
    """The second gun is 2 dB weaker and a sample later."""
    data = survey.data.copy()
    data[1::2] = 0.8 * np.roll(data[1::2], 1, axis=2)
    return in_turn(survey, data)


def skipping(survey: Survey, seed: int) -> Survey:
    shots = len(survey.data)
    kept = np.sort(np.random.default_rng(seed).permutation(shots)[: round(0.7 * shots)])
    return Survey(survey.data[kept], survey.dt, survey.geometry.of_shots(kept))


def off_and_on(survey: Survey, seed: int) -> list[float]:
    truth, recording = record(survey, Continuous(ratio=2).schedule(survey, seed))
    quality = Scorer(truth, recording.blending.fired).quality
    return [quality(last_estimate(Wiener(), Repair(stations=on), recording).array()) for on in (False, True)]


def show(label: str, scores: list[list[list[float]]]) -> None:
    """`scores` are by survey and realisation."""
    off, on = np.mean(scores, axis=1).T
    gains = on - off
    spread = f"{gains.min():+z.1f} to {gains.max():+z.1f}" if len(gains) > 1 else ""
    row = f"| {label} | {off.mean():.1f} | {on.mean():.1f} | {gains.mean():+z.1f} | {spread} |"
    print(row.replace(" -", " −"), flush=True)


def main(seeds: range) -> None:
    print("| survey | off | on | gain | by gather |\n| --- | ---: | ---: | ---: | ---: |")
    real = [RealGather(name).load() for name, entry in GATHERS.items() if entry.split == "test"]
    for label, make in {
        "Flip-flop, a half of the gather for each gun": unlike_guns,
        "Flip-flop, one gun 2 dB weaker and a sample later": like_guns,
        "30% of stations skipped": skipping,
    }.items():
        show(label, [[off_and_on(make(survey, seed), seed) for seed in seeds] for survey in real])
    for keys in ({}, {"irregularity": 0.25}, {"flip_flop": 50}):
        survey = replace(Layered(receivers=4), **keys).load()
        label = " ".join(["data=layered data.receivers=4", *(f"data.{key}={value}" for key, value in keys.items())])
        show(f"`{label}`", [[off_and_on(survey, seed) for seed in seeds]])


if __name__ == "__main__":
    main(range(int(sys.argv[1]) if sys.argv[1:] else 2))
