"""From the keys of `frontier` to the searches that they ask for."""

import logging
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from bench.config.figures import FigureSpec
from bench.config.folders import GROUPS
from bench.config.grid import Grid, expand, study_of
from bench.config.interpolation import resolved
from bench.config.overrides import command_line
from bench.config.study import Study
from bench.config.trial import Trial
from bench.keys import Keys, Sweep, Unknown, build, parameters, spell, split, unknown
from reports.statistics.limits import Axis
from scenarios.errors import InputError, require, require_positive, require_within

# The range searched where `between` is not given.
_RANGES = {
    "scenario.ratio": (1.0, 32.0),
    "scenario.missing": (0.0, 0.9),
    "scenario.noise_db": (0.0, 50.0),
    "scenario.timing_error": (0.0, 0.02),
    "scenario.slips": (0, 16),
    "scenario.spikes": (0, 100),
    "scenario.swell_db": (-10.0, 50.0),
}
# Without `seeds`, the most realisations at one value; the budget ends a search long before.
_MOST_SEEDS = 60


@dataclass(frozen=True, kw_only=True)
class FrontierOptions:
    """The keys that `frontier` adds to those of `run`.

    Attributes:
        over: the key to search. If a study sweeps it, the search replaces that sweep.
        between: its range, as [low,high]. The ratio, `missing`, `noise_db` and the field conditions have a default,
            which `--cfg job` prints.
        converge, doublings: search again with twice the iterations while that helps, up to `doublings` times.
        precision: how narrow the interval should be. For a ratio, or a range that spans a factor of ten, it is a
            fraction of the limit; otherwise of the range.
        budget: trials after which an interval is not narrowed further. Each doubling has a budget of its own.
    """

    over: str = "scenario.ratio"
    between: tuple[float, ...] | None = None
    converge: bool = False
    doublings: int = 4
    precision: float = 0.1
    budget: int = 40

    def __post_init__(self) -> None:
        group, _, name = self.over.partition(".")
        require(group in GROUPS and name, f"over={self.over} is not a dotted key; write it like over=scenario.ratio")
        ends = self.between or (0, 1)
        require(
            self.between != () and len(ends) == 2 and -math.inf < ends[0] < ends[1] < math.inf,
            "between takes two numbers, the lower first, as in between=[1,8]",
        )
        require_within(self, "doublings", 1, 10)
        require_within(self, "precision", 0.005, 1)
        require_positive(self, "budget")


@dataclass(frozen=True)
class Request:
    """The searches of one command.

    Attributes:
        grid: its trials are at the low end of the range, and its one figure holds what a report needs of the options.
        searches: by contender and case, a trial for each realisation.
        thresholds: by case, where a study sets one apart.
    """

    options: FrontierOptions
    grid: Grid
    searches: Mapping[tuple[str, str], Sequence[Trial]]
    axis: Axis
    thresholds: Mapping[str, float] = field(default_factory=dict)

    @property
    def oriented(self) -> bool:
        """Whether the key is known to make things harder, or easier, as it rises."""
        return self.options.over in _RANGES and self.grid.settings.metric not in ("seconds", "peak_mb", "iterations")

    def threshold(self, case: str) -> float:
        return self.thresholds.get(case, self.grid.settings.threshold)

    def figure(self, finished: bool) -> FigureSpec:
        options = {
            "axis": asdict(self.axis),
            "oriented": self.oriented,
            "thresholds": self.thresholds,
            "finished": finished,
        }
        cap = self.options.doublings if self.options.converge else 0
        options |= {"threshold": self.grid.settings.threshold, "metric": self.grid.settings.metric, "cap": cap}
        return FigureSpec("limits", self.options.over, options=options)


def read_request(given: Keys) -> Request:
    """Keys win over the `options` of a study's `limits` figure."""
    own, rest = split(given, parameters(FrontierOptions))
    require(
        isinstance(between := own.get("between") or (), list | tuple) and not isinstance(between, Sweep),
        f"write between={spell(between)} as a list, like between=[1,8]; quote it in zsh",
    )
    study = study_of(given)
    preset = dict(next((spec.options or {} for spec in study.figures if spec.kind == "limits"), {}))
    thresholds = preset.pop("thresholds", {})
    if own.get("over") not in (None, preset.get("over", FrontierOptions.over)):
        preset.pop("between", None)
    options = build(FrontierOptions, preset | resolved(given, own))
    over = options.over
    low, high = options.between or _default_range(over, given, study)
    require(
        over not in given or (isinstance(given[over], Sweep) and "between" not in given),
        f"{over} is what frontier searches; leave it out, and give its range as between=[low,high]",
    )
    low, high = (int(end) if float(end).is_integer() else end for end in (low, high))
    try:
        expand(rest | {over: high})
    except Unknown as error:
        require(
            "over" in own or error.name != over,
            f"this scenario has no {over} to search; name one of its own keys, as in "
            "over=scenario.max_delay between=[0.05,2], or use scenario=continuous or scenario=independent",
        )
        raise
    quiet = {key: 0 for key in ("score_every", "pictures") if key not in study.fixed}
    grid = expand(quiet | rest | {over: low})
    require(not grid.settings.shard, "frontier chooses its trials as it goes, so it takes no shard; use scheduler=")

    if not thresholds:
        grid.require_threshold()
    counted = {"seeds", "pool"} & {*given, *study.fixed} or "seed" in study.grid or isinstance(given.get("seed"), list)
    searches = _searches(grid.trials, over, 1 if counted else _MOST_SEEDS)
    _require_thresholds(thresholds, {case for _, case in searches}, narrowed=len(given) > 1)
    kind = type(next(iter(searches.values()))[0].config[over])
    require(kind in (int, float), f"{over} is not a number, so it cannot be searched; sweep it instead")
    require(kind is float or high - low >= 2, f"{over} takes whole numbers; widen between to hold three or more")
    most = len(searches) * options.budget
    require(
        most <= grid.settings.max_trials,
        f"{len(searches):,} searches may take {most:,} trials, over the limit of {grid.settings.max_trials:,}; "
        f"narrow the sweep, or set max_trials={most}",
    )

    log = low > 0 and not over.endswith("_db") and (over.endswith("ratio") or high >= 10 * low)
    axis = Axis(low, high, log, kind is int, options.precision, falls=not (over in _RANGES and over.endswith("_db")))
    settings = replace(grid.settings, name=grid.settings.name or _name(study))
    grid = replace(grid, settings=settings, command=command_line("frontier", given))
    return Request(options, grid, searches, axis, {} if "threshold" in given else thresholds)


def _default_range(over: str, given: Mapping[str, Any], study: Study) -> tuple[float, float]:
    """The ends of a sweep of the key among the arguments; or else its usual range, or the ends of the study's axis."""
    swept = isinstance(given.get(over), Sweep)
    if over in _RANGES and not swept:
        return _RANGES[over]
    values = given[over] if swept else [option.label for option in study.grid.get(over, [])]
    require(
        all(type(value) in (int, float) for value in values) and len(set(values)) > 1,
        f"over={over} needs a range; add between=[low,high]. These have one by default: {', '.join(_RANGES)}",
    )
    return min(values), max(values)


def _searches(trials: Sequence[Trial], over: str, seeds: int) -> dict[tuple[str, str], list[Trial]]:
    """Each trial of the grid stands for `seeds` realisations."""
    searches: dict[tuple[str, str], list[Trial]] = {}
    lacking = set()
    for trial in trials:
        if over not in trial.config:
            group = over.partition(".")[0]
            lacking.add(f"{group}={trial.config[group]}")
            continue
        trial = replace(trial, labels=trial.labels.without([over]))
        own = searches.setdefault((trial.labels.contender, trial.labels.case), [])
        own += map(trial.with_seed, range(trial.seed, trial.seed + seeds))
    for choice in sorted(lacking):
        logging.getLogger(__name__).warning("%s has no %s, and is left out.", choice, over)
    return searches


def _require_thresholds(thresholds: Any, cases: set[str], narrowed: bool) -> None:
    if not isinstance(thresholds, dict) or not all(type(value) in (int, float) for value in thresholds.values()):
        raise InputError("a limits figure's thresholds are decibels by case, like {marine: 15}")
    for case in () if narrowed else thresholds.keys() - cases:
        raise unknown("case", case, cases)


def _name(study: Study) -> str:
    """A search must not take the place of the study's own page, unless the study is one of limits."""
    if any(spec.kind == "limits" for spec in study.figures):
        return study.name
    return "frontier" if study.name == "run" else f"{study.name}_frontier"
