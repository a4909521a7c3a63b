"""The command line: its grammar and its exit statuses. Each command's code is imported only when it is chosen."""

import argparse
import atexit
import codecs
import difflib
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import Any

from scenarios.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130

# For each command: what it does, and its keys. Its code is the function of that name in bench.commands.
_COMMANDS = {
    "score": (
        "learn where a method stands: run it on the fixed benchmark, among the scores that ship",
        "FILE.py, or method= and its dotted keys; track= quick=true rerun=true beside=ENTRY.csv tune=true budget=\n"
        "repair.KEY= train_on= jobs= timeout= out= name= tracking_uri= scheduler= shard= force=true metrics=\n"
        "keep=true. The tracks are raw (the default), levelled, lines, streamer, nodes and grid; or give track=all.\n"
        "estimates=DIR, in place of a method, scores results made elsewhere from the files of export.",
    ),
    "export": (
        "write the benchmark's recordings as files, for a method on another machine",
        "folder=DIR track= quick=true format=npz|mat|h5 split=test|train",
    ),
    "run": (
        "run one trial, a study, or a sweep",
        "data= scenario= method= and their dotted keys, such as scenario.ratio=3 method.rank=2;\n"
        "study=NAME or FILE; seed= seeds= jobs= timeout= out= name= tracking_uri= scheduler=\n"
        "repair.retime= repair.despike= repair.deswell= repair.stations= force=true dry_run=true holdout=true.\n"
        "metrics=ssim,FILE.py metric= threshold= keep=true refine=false recheck=false.\n"
        "train_on=DATA,DATA for a method that learns; also=METHOD shard=3/16. --cfg job shows them all.",
    ),
    "frontier": (
        "find how far a key can go before each method fails: how fast dare I shoot?",
        "those of run, and over=KEY between=[LOW,HIGH] threshold=DB converge=true doublings= precision= budget=",
    ),
    "report": (
        "rebuild tables, figures and pages from the store, running nothing",
        "name= threshold= metric= x=KEY y=KEY all=true tracking_uri=",
    ),
    "table": (
        "print a table of stored trials as Markdown, LaTeX or CSV",
        "name=A,B rows=COLUMN columns=COLUMN metric=A,B format=md|tex|csv|value differences=true\n"
        "all=true tracking_uri=; any other COLUMN=VALUE selects trials.",
    ),
    "merge": (
        "join stores, or exported results.csv files, in a new store",
        "the folders and files to join, then out=FOLDER; name= puts all their trials under one name; tracking_uri=",
    ),
    "fill": ("write stored results into the marked places of a Markdown file", "out= tracking_uri="),
    "list": ("list the data, scenarios, methods and studies", ""),
    "fetch": (
        "download the real gathers and lines, and the Marmousi2 model, for work offline",
        "data=NAME,NAME fetches only those; folder=DIR also puts a copy of each there, for another machine.",
    ),
    "ui": ("open MLflow's UI on the store, on loopback", "tracking_uri="),
    "speed": ("run the speed benchmark", "only=NAME,NAME out=; data= and scenario= keys choose the gather"),
    "deblend": (
        "separate your own blended data",
        "method= (wiener by default) and its dotted keys. Several are ranked, and the best is used:\n"
        "method=wiener,fk,irr or method.window_shots=8,16,32.\n"
        "repair.retime= repair.despike= repair.deswell= force a repair (true or false; auto by default).\n"
        "repair.stations=false takes the shots as one evenly spaced row, whatever their positions.\n"
        "data.KEY= for headers and selections; jobs= scheduler= out= name= tracking_uri=",
    ),
    "new": ("write a short working method to start from", ""),
    "check": ("hold a method to the contract", "method=NAME or FILE.py, its dotted keys, repair.KEY= and train_on="),
    "tune": (
        "search each method's parameters on an equal budget",
        "those of run, and budget=CONFIGS tune_seeds=COUNT tune_on=DATA,DATA leave_out=data",
    ),
}
_RESUMING = ("score", "run", "tune", "frontier")
_CHOOSING = (*_RESUMING, "list", "speed", "deblend", "check")
_PLAINER = {
    "−": "-",
    "–": "-",
    "±": "+/-",
    "×": "x",
    "†": "*",
    "‡": "**",
    "≥": ">=",
    "≤": "<=",
    "→": "->",
    "…": "...",
    "─": "-",
    "━": "-",
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = [_unquoted(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    for stream in (sys.stdout, sys.stderr):
        _spell_out(stream)
    if not arguments or arguments[0] not in _COMMANDS:
        return _overview(arguments)
    # Python would otherwise search every library's objects for garbage, several times, on its way out.
    atexit.register(gc.freeze)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from bench.terminal import exit_status

        return exit_status(lambda: _dispatch(arguments[0], arguments[1:]))
    except KeyboardInterrupt:
        advice = " Finished trials are stored; the same command resumes." if arguments[0] in _RESUMING else ""
        print(f"\nStopped.{advice}", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _dispatch(command: str, arguments: list[str]) -> Any:
    from bench import commands
    from bench.config.folders import searching

    options = _options(command, arguments)
    with searching(options.pop("config_dir", None)):
        return getattr(commands, "list_choices" if command == "list" else command)(**options)


def _unquoted(word: str) -> str:
    """Windows's cmd.exe hands on the single quotes that other shells take off."""
    return word[1:-1] if len(word) > 2 and word[0] == word[-1] == "'" else word


def _spell_out(stream: object) -> None:
    """Where a code page lacks a character, write a plainer one or its number, and do not fail."""

    def plainer(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        text = "".join(_PLAINER.get(character, character) for character in error.object[error.start : error.end])
        return text.encode("ascii", "backslashreplace").decode(), error.end

    if isinstance(stream, io.TextIOWrapper) and stream.errors in ("strict", "backslashreplace"):
        codecs.register_error("deblend_bench", plainer)
        stream.reconfigure(errors="deblend_bench")


def _options(command: str, arguments: list[str]) -> dict[str, Any]:
    from bench.config.hydra_refusals import FLAGS, refusal

    for flag in FLAGS.keys() & {argument.partition("=")[0] for argument in arguments}:
        raise refusal(flag, FLAGS[flag])
    options = vars(_parser(command).parse_intermixed_args(arguments))
    if options.get("cfg") in ("hydra", "all"):
        raise refusal(f"--cfg {options['cfg']}", "--cfg job")
    if options.pop("resolve", False) and not options["cfg"]:
        raise InputError("--resolve goes with --cfg job; a run always resolves its keys")
    return options


def _overview(arguments: list[str]) -> int:
    if arguments == ["--version"]:
        from importlib.metadata import version

        print(version("deblend-bench"))
        return 0
    if arguments and arguments[0] not in ("-h", "--help"):
        near = difflib.get_close_matches(arguments[0], _COMMANDS)
        advice = f"Did you mean {' or '.join(near)}?" if near else f"Choose from: {', '.join(_COMMANDS)}"
        print(f"deblend-bench: unknown command '{arguments[0]}'. {advice}", file=sys.stderr)
        return BAD_INPUT
    print("usage: deblend-bench COMMAND [KEY=VALUE ...]\n\nCompare seismic deblending methods.\n\ncommands:")
    for name, (purpose, _) in _COMMANDS.items():
        print(f"  {name:9}{purpose}")
    print("\nStart with: deblend-bench run study=quick, or: deblend-bench score mine.py")
    print("For a command's keys: deblend-bench COMMAND --help")
    return 0 if arguments else BAD_INPUT


def _parser(command: str) -> argparse.ArgumentParser:
    purpose, keys = _COMMANDS[command]
    parser = argparse.ArgumentParser(
        f"deblend-bench {command}",
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        epilog=keys and f"keys:\n{keys}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    if command in ("run", "frontier"):
        parser.add_argument("-m", "--multirun", action="store_true", help="sweep: method=irr,fk seed='range(5)'")
        parser.add_argument(
            "-c", "--cfg", choices=["job", "hydra", "all"], metavar="job", help="print the config, and run nothing"
        )
        parser.add_argument("--resolve", action="store_true", help="as in Hydra; the config printed is always resolved")
    elif command == "deblend":
        parser.add_argument(
            "source",
            metavar="IN",
            help="records cut at the firing times; or a continuous record, or a folder or quoted glob of them",
        )
        parser.add_argument(
            "--times", required=True, metavar="TABLE", help="the firing table, or `headers` for the times in IN"
        )
        parser.add_argument(
            "-o", "--output", required=True, metavar="FILE", help=".sgy, .su, .npy, .npz, .mat, .h5 or .rsf"
        )
        parser.add_argument("--dt", type=float, metavar="S", help="seconds a sample, where IN does not say")
        parser.add_argument("--record-length", type=float, metavar="S", help="seconds a shot, where IN is continuous")
    elif command == "new":
        parser.add_argument("name", metavar="NAME", help="the file NAME.py is written")
        parser.add_argument("--kind", choices=["function", "denoiser", "program", "learned"], default="function")
    elif command == "fill":
        parser.add_argument("document", metavar="FILE.md")
    elif command == "ui":
        parser.add_argument("--port", type=int, default=5000)
    if command in _CHOOSING:
        parser.add_argument("-cd", "--config-dir", metavar="DIR", help="your own data/, scenario/, method/ and study/")
    if keys:
        bare = dict.fromkeys(("report", "table", "ui"), "OUT | ") | {"score": "METHOD | ", "merge": "SOURCE | "}
        parser.add_argument("words", nargs="*", metavar=f"{bare.get(command, '')}KEY=VALUE")
    return parser
