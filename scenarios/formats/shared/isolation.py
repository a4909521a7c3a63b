"""Calling a compiled library on a file that may be damaged. HDF5 and SciPy's MAT reader can crash or loop on one."""

import faulthandler
import json
import os
import signal
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from scenarios.errors import InputError

# Processor time for a task: this much, and more for each byte that it has to unpack.
_SECONDS, _SLOWEST_BYTES_A_SECOND = 10, 2_000_000


def isolated(path: Path, kind: str, task: Callable[[], Any], size: int = 0) -> Any:
    """What `task` returns, which JSON must be able to hold. It runs in a forked process, where the system has them."""
    with tempfile.TemporaryFile("w+") as answer, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if not hasattr(os, "fork"):
            _attempt(task, answer)
        elif child := os.fork():
            _wait(child)
        else:
            try:
                _confine(_SECONDS + size // _SLOWEST_BYTES_A_SECOND)
                _attempt(task, answer)
            finally:
                os._exit(0)
        answer.seek(0)
        outcome = json.loads(answer.read() or '{"cause": "its library crashed or hung on it"}')
    if "value" not in outcome:
        damaged = f"{path} is a damaged or cut-short {kind} file ({outcome.get('cause')}); copy or save it again"
        raise InputError(outcome.get("refusal", damaged))
    return outcome["value"]


def _attempt(task: Callable[[], Any], answer: IO[str]) -> None:
    try:
        text = json.dumps({"value": task()})
    except InputError as error:
        text = json.dumps({"refusal": str(error)})
    except Exception as error:
        text = json.dumps({"cause": str(error)[:200] or type(error).__name__})
    answer.write(text)
    answer.flush()


def _confine(seconds: int) -> None:
    import resource

    faulthandler.disable()
    for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_CPU, seconds)):
        hard = resource.getrlimit(limit)[1]
        resource.setrlimit(limit, (most if hard == resource.RLIM_INFINITY else min(most, hard), hard))


def _wait(child: int) -> None:
    try:
        os.waitpid(child, 0)
    except (KeyboardInterrupt, SystemExit):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        raise
