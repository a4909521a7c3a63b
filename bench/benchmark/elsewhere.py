"""For a method on a machine without this package: a track's recordings as files, and its estimates back."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from bench.benchmark.pins import recording_name, schedules
from bench.benchmark.track import Track
from bench.benchmark.tracks import tracks_of
from bench.config.grid import Grid
from bench.keys import Keys, Sweep
from bench.terminal import progress_bar
from methods.program.exchange import HOW_TO_SAVE, write_input
from scenarios import record
from scenarios.data.downloads import fetched
from scenarios.errors import require
from scenarios.paths import write_whole, writing_to

_README = """\
# deblend-bench, track {track}: {count} recordings for {purpose}

Each file is one blended recording, and is named DATA_SHOOTING_SEED.{format}. It holds:

- `blended`: (receivers, samples of the continuous record).
- `times`: (shots,), when each shot fired, in seconds from the record's start; NaN for one that was not fired.
- `dt`: the sample interval, in seconds.
- `pseudo_deblended`: (shots, receivers, samples), the record cut at each firing time.
- `source_xy`, `receiver_xy`: positions, in metres. `vessel`: (shots,), which source fired each shot.
- `grid`, `live` and `recorded`, only where the recording has them.
{more}
MATLAB and Julia see the axes of an .h5 file in reverse order.
The data keep the credits and licences that deblend-bench's docs/data.md gives them.
"""
_TO_TRAIN = "- `clean`: (shots, receivers, samples), the truth. None of these data are in the test set.\n"
_TO_TEST = """
For each file, write one of the same name in another folder. It must hold `data`, your estimate of the unblended shots,
in the shape of `pseudo_deblended`, as saved by {saving}. Then run:

    deblend-bench score estimates=FOLDER{keys}

Treat each file alone: several are blends of the same shots, and a method that pools them is not comparable.
"""


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """The keys of `export`.

    Attributes:
        folder: a new or empty one.
        track: by its name, or `all`. By default, Benchmark 1.
        format: of the files: `npz`, `mat` or `h5`.
        quick: only the recordings of a first look; for `train`, one realisation.
        split: `train` gives the track's training data, shot in the same ways, with the clean data.
    """

    folder: str
    track: str | None = None
    quick: bool = False
    format: Literal["npz", "mat", "h5"] = "npz"
    split: Literal["test", "train"] = "test"


def export(options: ExportOptions) -> list[Path]:
    """Write a file for each recording, as a program would get it, and a README. Gives the recordings' files.

    With all the tracks, each has a folder of its name.
    """
    tracks, folder = tracks_of(options.track), Path(options.folder).expanduser()
    with writing_to(folder):
        # Estimates bear the same names, and must never be written over.
        require(not folder.is_dir() or not any(folder.iterdir()), f"{folder} is not empty; name a new folder")
    if options.split == "test":
        fetched(file for track in tracks for file in track.files(options.quick))
    return [file for track in tracks for file in _export(options, track, folder / track.name if tracks[1:] else folder)]


def _export(options: ExportOptions, track: Track, folder: Path) -> list[Path]:
    if for_training := options.split == "train":
        trials = track.grid({"method": "pseudo", "data": Sweep(track.training)}).trials
        trials = [trial for trial in trials if trial.seed == 0 or not options.quick]
    else:
        trials = track.grid({"method": "pseudo"}, options.quick).trials
        track.require_pinned(trials)
    files = []
    with writing_to(folder), progress_bar("files") as update:
        folder.mkdir(parents=True, exist_ok=True)
        for trial, survey, schedule in schedules(trials):
            truth, recording = record(survey, schedule)
            files.append(folder / f"{recording_name(trial)}.{options.format}")
            write_input(files[-1], recording, {"clean": truth.data} if for_training else {})
            update(len(files), len(trials))
        write_whole(folder / "README.md", _readme(options, track, len(files)).encode())
    return files


def _readme(options: ExportOptions, track: Track, count: int) -> str:
    keys = (f" track={track.name}" if options.track else "") + (" quick=true" if options.quick else "")
    to_test = _TO_TEST.format(saving=HOW_TO_SAVE[f".{options.format}"], keys=keys)
    purpose, more = ("training", _TO_TRAIN) if options.split == "train" else ("testing", to_test)
    return _README.format(track=track.name, count=count, purpose=purpose, format=options.format, more=more)


def estimates_grid(track: Track, keys: Keys, quick: bool, estimates: str) -> Grid:
    """The trials that score each file of a folder. The method is named after the folder.

    Where that has a folder of the track's name, the files are taken from there.
    """
    folder = Path(estimates).expanduser()
    called = folder.resolve().name
    require(folder.is_dir(), f"there is no folder {estimates}; estimates= takes the one that holds your results")
    folder = folder / track.name if (folder / track.name).is_dir() else folder
    grid = track.grid({**keys, "method": "estimate", "method.path": "unset"}, quick)
    names = [recording_name(trial) for trial in grid.trials]
    endings = [ending for ending in HOW_TO_SAVE if any((folder / f"{name}{ending}").exists() for name in names)]
    require(endings, f"{estimates} has no file such as {names[0]}.npz, .mat or .h5; keep the names that export gave")
    require(len(endings) == 1, f"{estimates} has both {' and '.join(endings)} files; keep one kind there")
    trials = []
    for name, trial in zip(names, grid.trials, strict=True):
        trial = trial.with_values({"method.path": str(folder / f"{name}{endings[0]}")})
        labels = replace(trial.labels.with_values({"method": called}), setting_words={})
        trials.append(replace(trial, method=replace(trial.method, name=called), labels=labels))
    return replace(grid, trials=trials)
