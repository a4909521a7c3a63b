"""Reading and replacing a user's files, with the true cause where that fails."""

import ctypes
import difflib
import errno
import os
import secrets
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scenarios.errors import InputError, require

if TYPE_CHECKING:
    from filelock import BaseFileLock

# How network disks refuse locks. The last is Linux's own ENOTSUPP, which Python does not name.
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, 524)


def existing_file(path: str | Path) -> Path:
    """`path`, with ~ expanded, if it is a file that can be read and is not empty."""
    require(str(path).strip(), "the path is empty; name a file")
    path = Path(path).expanduser()
    try:
        require(not path.is_dir(), f"{path} is a folder; name a file in it")
        require(path.is_file() or not path.exists(), f"{path} is a pipe or a device; save it as a file first")
        with path.open("rb") as file:
            require(file.read(1), f"{path} is empty")
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; {_advice(path)}") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return path


def output_file(path: str | Path, *inputs: Path) -> Path:
    """Where `path` leads, if a file may be put there. It must not be one of `inputs` under any name or link."""
    with writing_to(Path(path)):
        path = Path(os.path.realpath(Path(path).expanduser()))
        if path.exists():
            require(path.is_file(), f"{path} is not a plain file; name an output file")
            for source in inputs:
                require(not path.samefile(source), f"{path} would overwrite the input {source}; name another output")
            require(path.stat().st_mode & 0o222, f"{path} is read-only; name another output")
        return path


def write_whole(path: Path, content: bytes) -> None:
    """Readers see the old file or the new, never part of one."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        error.filename = str(path)  # A failed write names no file.
        raise
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise InputError(f"cannot write {path}: {full_disk(path.absolute().parent)}") from None
        raise InputError(f"cannot write {path}: {error.strerror or error}; choose another place") from None


@contextmanager
def scratch_beside(path: Path) -> Iterator[Path]:
    """A new file on the same disk as `path`, to be renamed onto it. If it is not, it is removed, come what may."""
    scratch = path.with_name(f".{secrets.token_hex(4)}.partial")
    with _termination_unwinds():
        try:
            with writing_to(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                scratch.touch(exist_ok=False)
            yield scratch
        finally:
            if scratch.exists():
                scratch.unlink()


@contextmanager
def _termination_unwinds() -> Iterator[None]:
    """By default SIGTERM and SIGHUP, as from a batch queue or a closed terminal, skip `finally` blocks."""
    fatal = [sign for sign in signal.Signals if sign.name in ("SIGTERM", "SIGHUP")]
    in_main = threading.current_thread() is threading.main_thread()
    taken = [sign for sign in fatal if in_main and signal.getsignal(sign) == signal.SIG_DFL]
    for sign in taken:
        signal.signal(sign, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for sign in taken:
            signal.signal(sign, signal.SIG_DFL)


def _advice(missing: Path) -> str:
    near = difflib.get_close_matches(missing.name, [other.name for other in missing.parent.glob("*")], 1, 0.8)
    if near:
        return f"did you mean {missing.with_name(near[0])}?"
    return "check the path" + ("" if missing.is_absolute() else f", which starts from {Path.cwd()}")


def is_full(folder: Path) -> bool:
    """Whether the disk that holds `folder` has less than a megabyte left."""
    return shutil.disk_usage(folder).free < 1_000_000


def full_disk(folder: Path) -> str:
    """What to tell a user whose disk or quota is full."""
    return f"the disk that holds {folder} is full; free some space or choose another folder, and run the command again"


def describe_os_error(error: OSError) -> str:
    """The cause and the fix of a fault of the file system."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return full_disk(Path(os.fsdecode(error.filename)).absolute().parent if error.filename else Path.cwd())
    return f"{error.filename or 'a file'}: {error.strerror or error}. Check the path and its permissions"


def file_lock(path: Path) -> "BaseFileLock":
    """A lock that is not yet taken. On a disk that has no locks, filelock might wait for it for ever."""
    from filelock import FileLock

    lock, refusal = FileLock(path), lock_refusal(path.parent)
    # Newer versions make do with a marker file after this one refusal.
    require(not refusal or (refusal == errno.ENOSYS and hasattr(lock, "fallback_to_soft")), no_locks(path.parent))
    return lock


def lock_refusal(folder: Path) -> int | None:
    """The error number with which the disk that holds `folder` refuses every lock, if it does."""
    try:
        import fcntl

        with tempfile.TemporaryFile(dir=folder) as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (ImportError, OSError) as error:
        return error.errno if isinstance(error, OSError) and error.errno in _NO_LOCKS else None
    return None


def no_locks(folder: Path) -> str:
    return (
        f"the disk that holds {folder} has no file locks (flock), as on some clusters' shared disks; choose a folder "
        "on another disk, such as the node's own, or ask for this one to be mounted with locks"
    )


def changed_at(path: str | Path, status: os.stat_result) -> int:
    """When anything about a file last changed, which no copy can set back. On Windows, `st_ctime` is its creation."""
    if sys.platform != "win32":
        return status.st_ctime_ns
    windows, times = _kernel32(), (ctypes.c_int64 * 5)()
    # FILE_READ_ATTRIBUTES, shared with every other use, and OPEN_EXISTING.
    handle = ctypes.c_void_p(windows.CreateFileW(os.fspath(path), 0x80, 7, None, 3, 0, None))
    # FILE_BASIC_INFO holds the times of creation, access, writing and change.
    found = windows.GetFileInformationByHandleEx(handle, 0, times, ctypes.sizeof(times))
    windows.CloseHandle(handle)
    return times[3] if found else status.st_ctime_ns


@cache
def _kernel32() -> Any:
    library = ctypes.WinDLL("kernel32")  # type: ignore[attr-defined]
    library.CreateFileW.restype = ctypes.c_void_p
    return library


def scratch_prefix(process: int) -> str:
    """How a process's temporary folders begin, so that its parent can remove them after killing it."""
    return f"deblend-bench-{process}-"
