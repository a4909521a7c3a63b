"""The manual's results, kept in docs/results: python -m bench.studies.manual ACTION [KEY=VALUE ...]"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from bench.benchmark.overview import overview_files, overview_of
from bench.benchmark.tracks import TRACKS
from bench.config import overrides
from bench.config.grid import expand
from bench.config.settings import Location
from bench.config.trial import Trial
from bench.identity.code import ROOT
from bench.keys import Keys, build, parameters, split, unknown
from bench.limits.maps import run_grid
from bench.limits.request import read_request
from bench.limits.running import find_limits
from bench.publishing.folder import publish
from bench.publishing.report_folder import ReportFolder
from bench.studies.filling import fill
from bench.studies.kept import KeptStudy, kept_studies
from bench.studies.reference import reference_files
from bench.terminal import exit_status
from bench.tracking.ledger import stored_ledgers
from bench.tracking.store import Store
from bench.trial.inputs import load, schedule_for
from bench.trial.metrics import Scorer
from methods.repair.running import last_estimate
from methods.shared.threads import use_threads
from reports.tables.benchmark import table
from scenarios import record
from scenarios.errors import InputError, Unavailable, require
from scenarios.paths import write_whole

_ACTIONS = """\
  keep name=A,B [out=]               take finished studies from a store, and draw
  draw                               write the manual's tables and figures from what is kept, running no trial
  probe                              run a quick trial of each method in each study, and name those that moved
  remake [method=A,B] [out= jobs=]   run those methods' trials again, by default the ones that moved, and draw"""
# How far another processor's rounding may move a score, in dB, where a solver's choices turn on it.
# Noise of 1e-7 in the data gave `omp` a standard deviation of 0.12 dB, so two runs differ by up to 3 × √2 × 0.12.
# Rounding has moved the spectral projected gradients by up to 0.07 dB, and they get three times that.
_ROUNDING_DB = dict.fromkeys(("omp", "omp_paper"), 0.5) | dict.fromkeys(("spglr", "spglr_paper", "curvelet_paper"), 0.2)
# A method whose every trial in a study takes longer than this is not probed there.
_QUICK_SECONDS = 2.0
# Timings are no trials. What `speed` wrote is kept as it is.
_TIMINGS = "speed.md"
_FIGURE = re.compile(r"\]\((?:docs/)?results/([\w-]+)/([\w-]+\.png)\)")


class Probe(NamedTuple):
    """One kept trial, run again. `seconds` is the time that all of its method's trials in that study took."""

    study: str
    method: str
    kept_db: float
    now_db: float
    seconds: float

    @property
    def moved(self) -> bool:
        return not abs(self.now_db - self.kept_db) <= rounding_db(self.method)


def rounding_db(method: str) -> float:
    return _ROUNDING_DB.get(method, 0.05)


def keep(root: Path, location: Location) -> None:
    require(location.name, "say which studies to keep, as in name=phase_map,how_fast")
    for name, ledger in stored_ledgers(location, str(location.name).split(",")).items():
        KeptStudy.of(ledger).write(root / "docs" / "results" / name)


def draw(root: Path) -> None:
    """A page gets the tables that it marks, as for `fill`, and the figures that it shows as results/NAME/FIGURE.png.

    The leaderboards count as the files of a study `shipped`, and the reference tables as those of `reference`.
    """
    studies = kept_studies(results := root / "docs" / "results")
    with TemporaryDirectory() as scratch:
        os.environ.pop("MLFLOW_TRACKING_URI", None)  # Nothing of this belongs on a server.
        store = Store(Location(out=scratch))
        for name, study in studies.items():
            publish(*study.restore(store, name), store.folder)
        made = {"shipped": leaderboards(), "reference": reference_files()}
        made |= {file.parent.name: {_TIMINGS: file.read_bytes()} for file in results.glob(f"*/{_TIMINGS}")}
        for name, files in made.items():
            ReportFolder(store.folder, name).replace(files, {})
        for page in [root / "README.md", *(root / "docs").glob("*.md")]:
            fill(str(page), {"out": scratch}, only=[*studies, *made])
            for name, figure in _FIGURE.findall(page.read_text(encoding="utf-8")):
                drawn = store.folder / name / figure
                require(drawn.is_file(), f"{page} shows {figure}, and no kept study {name} has such a figure")
                (results / name).mkdir(parents=True, exist_ok=True)
                write_whole(results / name / figure, drawn.read_bytes())


def leaderboards() -> dict[str, bytes]:
    """Of the scores that ship: TRACK.md for each track, and the overview."""
    boards = {track: track.board(track.shipped()) for track in TRACKS.values()}
    files = {f"{track.name}.md": table(board, track.title).markdown().encode() for track, board in boards.items()}
    return files | overview_files(overview_of({track: board.frame for track, board in boards.items()}), "All tracks")


def probes(root: Path) -> Iterator[Probe]:
    """Of each method in each kept study, the quickest trial. It is left out where its data cannot be had."""
    for name, study in kept_studies(root / "docs" / "results").items():
        for method, rows in study.rows[study.rows.status == "ok"].groupby("method", sort=False):
            row = rows.loc[rows.seconds.idxmin()]
            if row.seconds <= _QUICK_SECONDS:
                with suppress(Unavailable), overrides.read_command(row.command) as (_, keys):
                    yield Probe(name, str(method), row.q_db, quality_now(expand(keys).trials[0]), rows.seconds.sum())


def quality_now(trial: Trial) -> float:
    """Its q_db from the code as it is, in this process and without a store."""
    survey = load(trial.data)
    truth, recording = record(survey, schedule_for(trial, survey))
    with use_threads(1):
        estimate = last_estimate(trial.method.build(), trial.repair, recording).array()
    return Scorer(truth, recording.blending.fired).quality(estimate)


def probe(root: Path) -> bool:
    """Whether none has moved."""
    found = list(probes(root))
    for one in (moved := [one for one in found if one.moved]):
        print(f"{one.method} in {one.study}: {one.kept_db:.2f} dB is kept, and it now scores {one.now_db:.2f}")
    print(f"{len(moved)} of {len(found)} probes moved.")
    if moved:
        methods, minutes = ",".join(dict.fromkeys(one.method for one in moved)), sum(one.seconds for one in moved) / 60
        print(f"Their trials took {minutes:.1f} minutes. Run: python -m bench.studies.manual remake method={methods}")
    return not moved


def remake(root: Path, given: Keys) -> None:
    """The other keys say where and how to run. A method is remade in every study that has it."""
    own, how = split(given, ["method"])
    methods = own["method"] if own else [one.method for one in probes(root) if one.moved]
    methods = set(methods if isinstance(methods, list) else [methods])
    studies = kept_studies(root / "docs" / "results")
    known = {method for study in studies.values() for method in study.rows.method}
    for method in methods - known:
        raise unknown("method of a kept study", method, known)
    for name, study in studies.items():
        if methods & set(study.rows.method):
            with overrides.read_command(study.plan.command) as (command, keys):
                _run_only(methods, command, keys | how | {"name": name})
            (ledger,) = stored_ledgers(build(Location, split(how, parameters(Location))[0]), [name]).values()
            study.renewed_by(KeptStudy.of(ledger)).write(root / "docs" / "results" / name)


def _run_only(methods: set[str], command: str, keys: Keys) -> None:
    if command == "frontier":
        request = read_request(keys)
        searches = {names: own for names, own in request.searches.items() if own[0].method.name in methods}
        find_limits(replace(request, searches=searches))
    else:
        require(command == "run", f"{keys['name']} came from {command}; run that again whole, and keep it")
        grid = expand(keys)
        run_grid(replace(grid, trials=[trial for trial in grid.trials if trial.method.name in methods]))


def main(words: list[str], root: Path = ROOT) -> bool:
    action, keys = "".join(words[:1]), overrides.parse(words[1:])
    if action == "probe" and not keys:
        return probe(root)
    if action == "keep":
        keep(root, build(Location, keys))
    elif action == "remake":
        remake(root, keys)
    elif action != "draw" or keys:
        raise InputError(f"give one of these actions:\n{_ACTIONS}")
    draw(root)
    return True


if __name__ == "__main__":
    sys.exit(exit_status(lambda: main(sys.argv[1:])))
