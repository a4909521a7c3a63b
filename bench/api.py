"""The commands as functions. Bad input raises `scenarios.InputError`."""

import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

import bench
from bench import keys as fields
from bench.benchmark import scoring
from bench.config import catalogue
from bench.config.application import build as build
from bench.config.application import register_configs as register_configs
from bench.config.arguments import as_keys
from bench.config.components import Training
from bench.config.folders import searching
from bench.config.grid import expand
from bench.config.interpolation import resolved
from bench.config.settings import Location, TrainingKeys
from bench.field.arrays import Deblended, deblend_array
from bench.field.request import DeblendRequest
from bench.limits.maps import run_grid
from bench.limits.request import read_request
from bench.limits.running import find_limits
from bench.loading.adapters import learns
from bench.publishing.results import Results
from bench.studies import contract, merging, reporting, tables
from bench.terminal import showing_logs
from bench.trial.inputs import load, schedule_for
from bench.trial.training import Examples
from bench.tuning import running as tuning
from scenarios import Recording, record
from scenarios.errors import require
from scenarios.survey import Array

__all__ = bench.__all__

Folder: TypeAlias = str | os.PathLike[str]


def score(method: Any, *arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Run one method on the fixed benchmark and set it among the shipped scores, as `deblend-bench score` does.

    Args:
        method: in any form that `run` takes. `{"name": method}` gives it a name.
        keys: `track`, `quick`, `rerun`, `beside`, `tune`, `budget`, the method's dotted keys, and those of `run` on
            where and how to run.

    Returns:
        As `run` does. Its `leaderboard` has a row for each method, and its `answers` begin with the method's place.
        With `track="all"`, the leaderboard and the trials are those of every track, with a column `track`.

    Example:
        >>> bench.score(my_function, quick=True).leaderboard
    """
    with as_keys([{"method": method}, *arguments, keys], config_dir) as given:
        return scoring.score(given)


def merge(*sources: Folder, out: Folder, **keys: Any) -> merging.Merged:
    """Join stores and exported results.csv files in the store `out`, as `deblend-bench merge` does.

    Args:
        keys: `name`, to put all the trials under one, and `tracking_uri`.

    Returns:
        The results by name, and a line for each trial that two sources score differently.

    Example:
        >>> bench.merge("mine", "theirs/results.csv", out="both").disagreements
    """
    return merging.merge(list(map(str, sources)), fields.build(Location, {"out": os.fspath(out), **keys}))


def run(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Run a trial, a sweep or a study, as `deblend-bench run -m` does.

    Keys come as KEY=VALUE text, as mappings or as keywords. In the last two, a list, range or array is a sweep and
    a tuple is one value.

    `method` takes a name, a file, a function, a class or an instance; a list of them; or a mapping from names of your
    choice to any of these. `data` takes a `scenarios.Survey` too. A function is run again when it, or any function or
    value that it uses, has changed.

    A config that Hydra composed from `pkg://conf` is such a mapping too; see `register_configs`.

    Args:
        config_dir: a folder of your own choices and studies, as the command's --config-dir.

    Returns:
        The trials as a DataFrame, the conclusions in words, and where the page and figures are.

    Example:
        >>> results = bench.run({"scenario.ratio": [2, 3]}, data="linear", method=["irr", "fk"], seeds=3)
        >>> results.trials.groupby("method").q_db.mean()
    """
    with as_keys([*arguments, keys], config_dir) as given:
        grid = expand(given)
        require(not grid.settings.dry_run, "dry_run is for the command line: deblend-bench run dry_run=true")
        return run_grid(grid)


def frontier(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Find where each contender's median quality crosses `threshold`, as `deblend-bench frontier` does.

    Keys come as for `run`, except that `between` is never a sweep.

    Returns:
        As `run` does. Its `limits` has a row for each contender and case.

    Example:
        >>> bench.frontier(data="mobil", method="fk", between=[1, 8], threshold=15).limits
    """
    with as_keys([*arguments, keys], config_dir) as given:
        request = read_request(given)
        require(
            not request.grid.settings.dry_run, "dry_run is for the command line: deblend-bench frontier dry_run=true"
        )
        return find_limits(request)


def tune(*arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any) -> Results:
    """Search each method's parameters on an equal budget, as `deblend-bench tune` does. Keys come as for `run`.

    Returns:
        The default and the tuned trials, told apart by the column `parameters`. Each best config is a YAML file in
        the results' `folder`.

    Example:
        >>> my_function.search_space = {"shots": [3, 5, 7]}
        >>> bench.tune(data="mobil", method=my_function, budget=4)
    """
    with as_keys([*arguments, keys], config_dir) as given:
        return tuning.tune(given)[0]


def check(method: Any, config_dir: Folder | None = None, **keys: Any) -> pd.DataFrame:
    """Hold a method, in any form that `run` takes, to the contract, as `deblend-bench check` does.

    Returns:
        A row for each `rule`, with whether it was `kept`, and what was `seen`.

    Example:
        >>> assert bench.check(my_function).kept.all()
    """
    with as_keys([{"method": method, **keys}], config_dir) as given:
        return pd.DataFrame(contract.check_named(given)[1], columns=["rule", "kept", "seen"])


def blend(
    *arguments: str | Mapping[str, Any], config_dir: Folder | None = None, **keys: Any
) -> tuple[Array, Recording]:
    """The clean data and the Recording of one trial, to play with. Nothing is run or stored.

    Args:
        keys: as for `run`: `data`, `scenario`, their dotted keys, and `seed`.

    Returns:
        The clean data, (shots, receivers, samples), and all that a method would be given.

    Example:
        >>> clean, recording = bench.blend({"scenario.ratio": 3}, data="mobil")
        >>> error = clean - my_function(recording)
    """
    with as_keys([{"method": "pseudo"}, *arguments, keys], config_dir) as given:
        trial, *others = expand(given).trials
    require(not others, "blend makes one recording; give each key one value")
    survey = load(trial.data)
    truth, recording = record(survey, schedule_for(trial, survey))
    return truth.data.copy(), recording


def examples(train_on: Any = None, train_blends: int = TrainingKeys.train_blends) -> Examples:
    """The pairs of a Recording and its clean data that a method's `fit` would get, for a training loop of your own.

    Declare what your model has seen, as its `trained_on`, so that it is never ranked on those data.

    Args:
        train_on: names of data, or Surveys; by default the catalogue's training gathers.
        train_blends: how many times each is blended in one pass. Every pass blends them afresh.

    Example:
        >>> for recording, clean in bench.examples(["mobil", "viking"]):
        ...     step(recording.pseudo_deblended(), clean)
    """
    with as_keys([{"train_on": train_on, "train_blends": train_blends}]) as given:
        training = Training.of(fields.build(TrainingKeys, given))
    return Examples([load(data) for data in training.data], training.blends)


def deblend(
    data: ArrayLike,
    times: ArrayLike,
    dt: float,
    record_length: float | None = None,
    method: Any = "wiener",
    *,
    retime: bool | None = None,
    despike: bool | None = None,
    deswell: bool | None = None,
    config_dir: Folder | None = None,
    **keys: Any,
) -> Deblended:
    """Separate blended data, as `deblend-bench deblend` does. Findings and warnings go to standard error.

    Args:
        data: records cut at the firing times, (shots, samples) or (shots, receivers, samples); or, with
            `record_length`, a continuous record, (samples,) or (receivers, samples).
        times: (shots,) seconds, from the first sample of a continuous record; NaN for a shot that was not fired.
        dt: seconds a sample.
        record_length: seconds a shot.
        method: one in any form that `run` takes, or several to rank.
        retime: forces the correction of firing times on or off. By default the record decides.
        despike: the same for the removal of spikes.
        deswell: the same for the removal of swell noise.
        keys: the command's, where a list is ranked: `**{"method.window_shots": [8, 16, 32]}`, `jobs=4`.

    Returns:
        The separated shots, the corrected times, and the methods' hold-out scores.

    Example:
        >>> shots = bench.deblend(record, times, dt=0.004, record_length=4.0).data
    """
    keys = {"method.retime": retime, "method.despike": despike, "method.deswell": deswell} | keys
    is_made = hasattr(method, "deblend") and not (isinstance(method, type) or learns(method))
    naming = [] if is_made else [f"method={method}" if isinstance(method, str) else {"method": method}]
    with as_keys([*naming, keys], config_dir) as given, showing_logs():
        request = DeblendRequest.read(given)
        work = request.work_of(method) if is_made else request.work()
        return deblend_array(data, times, work, dt, record_length, request.data)


def report(out: Folder = "results", **keys: Any) -> dict[str, Results]:
    """Rebuild pages, figures and tables from the store, running nothing, as `deblend-bench report` does.

    Args:
        out: the folder that `run` wrote to.
        keys: `name`, `threshold`, `x`, `y`, `all` and `tracking_uri`.

    Returns:
        The results of each experiment, by its name.

    Example:
        >>> bench.report(name="phase_map", threshold=15)["phase_map"].page
    """
    return reporting.rebuild(fields.build(reporting.ReportOptions, resolved({"out": os.fspath(out), **keys})))


def table(out: Folder = "results", **keys: Any) -> str:
    """A table of stored trials as Markdown, LaTeX or CSV, as `deblend-bench table` prints it.

    Args:
        out: the folder that `run` wrote to.
        keys: `name`, `rows`, `columns`, `metric`, `format`, `differences` and `all`. Any other key is a column of
            results.csv, and selects the trials that have its value.

    Example:
        >>> print(bench.table(rows="method", columns="scenario.ratio", format="tex"))
    """
    return tables.tabulate(resolved({"out": os.fspath(out), **keys}))


def available(config_dir: Folder | None = None) -> pd.DataFrame:
    """The data, scenarios, methods and studies, as columns `group`, `name` and `summary`.

    Example:
        >>> bench.available().query("group == 'method'").name
    """
    with searching(config_dir):
        return pd.DataFrame(catalogue.entries(), columns=["group", "name", "summary"])
