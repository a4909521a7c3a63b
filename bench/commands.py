"""A function for each command, under its name. It takes the parsed arguments; False means that some work failed.

Each imports what it needs, so that a command starts soon, and its first worker sooner still.
"""

import shlex
from contextlib import nullcontext
from itertools import takewhile
from os.path import exists, isfile
from typing import Any

from bench.keys import build
from bench.terminal import messages, show_table
from bench.workers.launch import head_start
from scenarios.errors import require

_MOST_SHOWN = 20


def run(words: list[str], multirun: bool, cfg: str | None) -> bool:
    with nullcontext() if cfg else head_start():
        from bench.config.grid import expand, swept
        from bench.limits.maps import run_grid
        from bench.running.runner import Runner, sharded
        from bench.showing import print_config, print_trials, show

        keys = _parse(words)
        for key in swept(keys):
            require(
                multirun or keys.get("study"),
                f"{key} has several values; add -m to sweep them, or write a list as [1,2]",
            )
        grid = expand(keys)
        if cfg:
            print_config(grid.describe())
        elif grid.settings.dry_run:
            runner = Runner(grid)
            print_trials(trials := runner.unfinished(sharded(grid.trials, grid.settings.shard)))
            print(f"{len(trials):,} of {len(grid.trials):,} trials would run.")
            if grid.settings.keep:
                print(runner.disk_notice(trials))
        else:
            return show(run_grid(grid))
    return True


def frontier(words: list[str], multirun: bool, cfg: str | None) -> bool:
    with nullcontext() if cfg else head_start():
        from bench.limits.request import read_request
        from bench.limits.running import find_limits, first_trials
        from bench.showing import print_config, print_trials, show

        request = read_request(_parse(words))
        if cfg:
            between = [request.axis.low, request.axis.high]
            print_config(request.grid.describe() | vars(request.options) | {"between": between})
        elif request.grid.settings.dry_run:
            print_trials(first_trials(request))
            searches, budget = len(request.searches), request.options.budget
            print(f"These come first. Searches: {searches:,}, each of up to about {budget} trials.")
        else:
            return show(find_limits(request))
    return True


def score(words: list[str]) -> bool:
    with head_start():
        from bench.benchmark import scoring
        from bench.benchmark.tracks import TRACKS
        from bench.showing import show

        keys = _parse(words, bare="method")
        passed = show(scoring.score(keys))
    if "track" not in keys:
        print(f"This was the track raw. The others are track={', '.join(list(TRACKS)[1:])}; track=all runs them all.")
    return passed


def export(words: list[str]) -> None:
    from bench.benchmark import elsewhere

    keys = _values(words, bare="folder")
    require("folder" in keys, "say where to write the files, as in: deblend-bench export folder=recordings")
    files = elsewhere.export(build(elsewhere.ExportOptions, keys))
    megabytes = sum(file.stat().st_size for file in files) / 1e6
    print(f"Wrote {len(files)} files, {megabytes:,.0f} MB. The README.md beside them says what they hold.")


def tune(words: list[str]) -> bool:
    from bench.showing import show
    from bench.tuning import running
    from reports.tables.leaderboard import Leaderboard

    results, files = running.tune(_parse(words))
    for contender, file in files.items():
        print(f"{contender}: method={file}")
    show_table(Leaderboard(results.trials, results.metric, rows="method", columns="parameters").means())
    return show(results)


def check(words: list[str]) -> bool:
    from bench.studies.contract import check_named

    (name, rules), passed = check_named(_parse(words)), True
    for rule, kept, detail in rules:
        print(f"{'pass' if kept else 'FAIL'}  {rule}" + (f": {detail}" if detail else ""), flush=True)
        passed &= kept
    print(f"{name} {'keeps' if passed else 'breaks'} the contract.")
    return passed


def deblend(
    source: str, times: str, output: str, dt: float | None, record_length: float | None, words: list[str]
) -> None:
    from bench.field.request import DeblendRequest
    from bench.field.tracked import deblend_and_log

    # The shell may have expanded a glob of node files.
    also = [*takewhile(isfile, words)]
    request = DeblendRequest.read(_parse(words[len(also) :]))
    result, run_id = deblend_and_log([source, *also], times, output, dt, record_length, request)
    best, *others = result.diagnosis.ranking
    if others:
        from bench.showing import show_ranking

        show_ranking(result.diagnosis.ranking)
    print(f"Wrote {output}: {' × '.join(map(str, result.shape))} samples, relative misfit {result.misfit:.2g}")
    holdout = f"n/a, as {best.reason}" if best.reason else f"{best.holdout_db:.2f}"
    print(f"holdout_db {holdout} (method={best.name})")
    if result.times_table:
        print(f"Wrote {result.times_table}: the corrected firing times")
    if run_id:
        print(f"MLflow run {run_id} has a picture of what was removed.")


def report(words: list[str]) -> None:
    from bench.showing import show
    from bench.studies.reporting import ReportOptions, rebuild

    for results in rebuild(build(ReportOptions, _values(words, bare="out"))).values():
        show(results)


def table(words: list[str]) -> None:
    from bench.studies.tables import tabulate

    print(tabulate(_values(words, bare="out")).rstrip("\n"))


def merge(words: list[str]) -> None:
    from bench.config.settings import Location
    from bench.showing import show
    from bench.studies import merging

    origins = [word for word in words if "=" not in word or exists(word)]  # noqa: PTH110
    keys = _values([word for word in words if word not in origins])
    require(keys.keys() & {"out", "tracking_uri"}, "say where to join them, as in: deblend-bench merge A B out=C")
    merged = merging.merge(origins, build(Location, keys))
    for results in merged.results.values():
        show(results)
    print(f"Trials copied: {merged.copied:,}. Left out, as they were there already: {merged.repeated:,}.")
    if merged.disagreements:
        messages.print(f"Warning: trials that should agree and do not: {len(merged.disagreements):,}.")
        for line in merged.disagreements[:_MOST_SHOWN]:
            messages.print(f"  {line}")


def fill(document: str, words: list[str]) -> None:
    from bench.studies import filling

    count = filling.fill(document, _values(words))
    print(f"Filled {count} {'places' if count > 1 else 'place'} in {document}")


def fetch(words: list[str]) -> bool:
    from bench.studies import fetching

    options = build(fetching.FetchOptions, _values(words))
    places = fetching.fetch(options)
    if found := [path for path in places.values() if path]:
        print(f"{len(found)} of {len(places)} data sets are ready, in {' and '.join(sorted(set(map(str, found))))}")
        if options.folder:
            print("To work offline, set DEBLEND_BENCH_DATA to that folder or to a copy of it.")
    if missing := [name for name, path in places.items() if not path]:
        print(f"Not fetched: {', '.join(missing)}. The same command tries them again.")
    return not missing


def new(name: str, kind: str) -> None:
    from bench.starters import write_starter

    file = write_starter(name, kind)
    choice = shlex.quote(str(file))
    print(f"Wrote {file}. Change it, and then:\n  deblend-bench check method={choice}")
    print(f"  deblend-bench score {choice}")


def list_choices() -> None:
    from bench.config.catalogue import entries

    for group, name, summary in entries():
        print(f"{f'{group}={name}':28} {summary}")


def speed(words: list[str]) -> None:
    from bench.speed.suite import measure

    timings, folder = measure(_parse(words))
    show_table(timings)
    print(f"Written to {folder}")


def ui(words: list[str], port: int) -> None:
    from bench.config.settings import Location
    from bench.tracking.ui import serve

    serve(build(Location, _values(words, bare="out")), port)


def _parse(words: list[str], bare: str = "") -> dict[str, Any]:
    from bench.config.overrides import parse

    return parse(words, bare)


def _values(words: list[str], bare: str = "") -> dict[str, Any]:
    """For a command with no grid, whose every ${...} can be resolved at once."""
    from bench.config.interpolation import resolved

    return resolved(_parse(words, bare))
