"""Calling a compiled library on a file that may be damaged. HDF5 and SciPy's MAT reader can crash or loop on one."""

import faulthandler
import io
import json
import os
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, Any

from scenarios.errors import InputError

# macOS's own libraries may crash in a forked process, so there a new one is started, which takes longer.
FORKING_IS_SAFE = sys.platform == "linux"
# Processor time for a task: this much, and more for each byte that it has to unpack.
_SECONDS, _SLOWEST_BYTES_A_SECOND = 10, 2_000_000


def isolated(path: Path, kind: str, task: Callable[[], Any], size: int = 0) -> Any:
    """What `task` returns, which JSON must be able to hold. But on Windows, it runs in another process."""
    seconds = _SECONDS + size // _SLOWEST_BYTES_A_SECOND
    with tempfile.TemporaryFile("w+") as answer, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if os.name != "posix":
            _attempt(task, answer)
        elif not FORKING_IS_SAFE:
            _in_new_process(partial(_confined, task, answer, seconds))
        elif child := os.fork():
            _wait(child)
        else:
            _confined(task, answer, seconds)
        answer.seek(0)
        outcome = json.loads(answer.read() or '{"cause": "its library crashed or hung on it"}')
    if "value" not in outcome:
        damaged = f"{path} is a damaged or cut-short {kind} file ({outcome.get('cause')}); copy or save it again"
        raise InputError(outcome.get("refusal", damaged))
    return outcome["value"]


def _confined(task: Callable[[], Any], answer: IO[str], seconds: int) -> None:
    """The whole life of the other process."""
    try:
        _confine(seconds)
        _attempt(task, answer)
    finally:
        os._exit(0)


def _in_new_process(call: Callable[[], None]) -> None:
    """The files that `call` holds open are handed on, as a fork would hand them on."""
    import cloudpickle

    descriptors = []

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, value: Any) -> Any:
            if not isinstance(value, io.IOBase):
                return super().reducer_override(value)
            descriptors.append(value.fileno())
            return os.fdopen, (value.fileno(), "r+" if isinstance(value, io.TextIOBase) else "r+b")

    pickled = io.BytesIO()
    Pickler(pickled).dump(call)
    command = [sys.executable, "-P", "-W", "ignore", "-c", "import pickle, sys; pickle.load(sys.stdin.buffer)()"]
    subprocess.run(command, input=pickled.getvalue(), pass_fds=descriptors, check=False)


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
