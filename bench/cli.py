"""The command line: its grammar and its exit statuses. Each command's code is imported only when it is chosen."""

import argparse
import difflib
import importlib
import os
import signal
import sys
from collections.abc import Sequence

SOME_FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

# For each command: what it does, and its keys. Its code is the module of that name in bench.commands.
_COMMANDS = {
    "run": (
        "run one trial, a study, or a sweep",
        "data= scenario= method= and their dotted keys, such as scenario.ratio=3 method.rank=2;\n"
        "study=NAME or FILE; seed= seeds= jobs= timeout= out= name= tracking_uri= scheduler=\n"
        "force=true dry_run=true. --cfg job shows them all.",
    ),
    "report": (
        "rebuild tables, figures and pages from the store, running nothing",
        "name= threshold=DB x=KEY y=KEY all=true tracking_uri=",
    ),
    "table": (
        "print a table of stored trials as Markdown, LaTeX or CSV",
        "name=A,B rows=COLUMN columns=COLUMN metric=COLUMN format=md|tex|csv|value differences=true\n"
        "all=true tracking_uri=; any other COLUMN=VALUE selects trials.",
    ),
    "fill": ("write stored results into the marked places of a Markdown file", "out= tracking_uri="),
    "list": ("list the data, scenarios, methods and studies", ""),
    "ui": ("open MLflow's UI on the store, on loopback", "tracking_uri="),
    "speed": ("run the speed benchmark", "only=NAME,NAME out=; data= and scenario= keys choose the gather"),
    "deblend": (
        "separate your own blended data",
        "method= (wiener by default) and its dotted keys; data.KEY= for headers and selections;\n"
        "jobs= out= name= tracking_uri=",
    ),
    "check": ("hold a method to the contract", "method=NAME or FILE.py, and its dotted keys"),
    "tune": (
        "search each method's parameters on an equal budget",
        "those of run, and budget=CONFIGS tune_seeds=COUNT",
    ),
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if not arguments or arguments[0] not in _COMMANDS:
        return _overview(arguments)
    options = _parser(arguments[0]).parse_intermixed_args(arguments[1:])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _dispatch(arguments[0], options)
    except KeyboardInterrupt:
        print(
            "\nStopped." + " Finished trials are stored; the same command resumes." * (arguments[0] == "run"),
            file=sys.stderr,
        )
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _dispatch(command: str, options: argparse.Namespace) -> int:
    from bench.terminal import showing_logs
    from scenarios import InputError

    try:
        with showing_logs():
            succeeded = importlib.import_module(f"bench.commands.{command}").main(**vars(options))
        return SOME_FAILED if succeeded is False else 0
    except InputError as error:
        cause = str(error)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = (
            f"{error.filename or 'a file'}: {error.strerror or error}. Check the path, its permissions and free space"
        )
    except MemoryError:
        cause = "out of memory; choose smaller data, or fewer jobs"
    print(f"deblend-bench: {cause}", file=sys.stderr)
    return BAD_INPUT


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
    print("\nStart with: deblend-bench run study=quick\nFor a command's keys: deblend-bench COMMAND --help")
    return 0 if arguments else BAD_INPUT


def _parser(command: str) -> argparse.ArgumentParser:
    purpose, keys = _COMMANDS[command]
    parser = argparse.ArgumentParser(
        f"deblend-bench {command}",
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        epilog=keys and f"keys:\n{keys}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    if command == "run":
        parser.add_argument("-m", "--multirun", action="store_true", help="sweep: method=irr,fk seed='range(5)'")
        parser.add_argument("-c", "--cfg", choices=["job"], help="print the resolved config, and run nothing")
    elif command == "deblend":
        parser.add_argument("source", metavar="IN", help="records cut at the firing times, or a continuous record")
        parser.add_argument("--times", required=True, metavar="CSV", help="the firing table")
        parser.add_argument("-o", "--output", required=True, metavar="FILE", help=".sgy, .su, .npy or .npz")
        parser.add_argument("--dt", type=float, metavar="S", help="seconds a sample, where IN does not say")
        parser.add_argument("--record-length", type=float, metavar="S", help="seconds a shot, where IN is continuous")
    elif command == "fill":
        parser.add_argument("document", metavar="FILE.md")
    elif command == "ui":
        parser.add_argument("--port", type=int, default=5000)
    if keys:
        takes_out = command in ("report", "table", "ui")
        parser.add_argument("words", nargs="*", metavar="OUT | KEY=VALUE" if takes_out else "KEY=VALUE")
    return parser
