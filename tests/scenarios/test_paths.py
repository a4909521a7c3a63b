"""Other systems' files, with stand-ins for what Linux's disks do not do."""

import errno
import fcntl
import os
from types import SimpleNamespace

import pytest

from scenarios import InputError, paths


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOSYS])
def test_a_disk_with_no_locks_is_named(tmp_path, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    with paths.file_lock(tmp_path / "lock") as lock:
        assert lock.is_locked
    monkeypatch.setattr(fcntl, "flock", refuse)
    # An early filelock, which has nothing to fall back on.
    monkeypatch.setattr("filelock.FileLock", str)
    with pytest.raises(InputError, match=f"{tmp_path} has no file locks"):
        paths.file_lock(tmp_path / "lock")


def test_windows_is_asked_for_the_time_of_change(tmp_path, monkeypatch):
    def basic_info(handle, kind, times, size):
        times[:4] = 10, 20, 30, 40
        return (handle.value, kind, size) == (7, 0, 40)

    closed = []
    kernel = SimpleNamespace(
        CreateFileW=lambda *_: 7, GetFileInformationByHandleEx=basic_info, CloseHandle=closed.append
    )
    status = tmp_path.stat()
    assert paths.changed_at(tmp_path, status) == status.st_ctime_ns
    monkeypatch.setattr(paths, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(paths, "_kernel32", lambda: kernel)
    assert (paths.changed_at(tmp_path, status), len(closed)) == (40, 1)
