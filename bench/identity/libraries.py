"""Installed libraries, each of which stands for all its files by its version."""

import os
import platform
import re
import sys
import sysconfig
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from bench.identity.code import PACKAGES

_IN_SITE = re.compile(r"(.*[/\\](?:site|dist)-packages)[/\\]([^/\\.]+)")
_SYSTEM = ("/proc/", "/sys/", "/etc/", "/lib/", "/usr/lib/", "/usr/share/", sysconfig.get_path("stdlib") + os.sep)


def is_installed(path: str, but: str = "") -> bool:
    """Whether a file belongs to Python, the system or a library other than the package `but`.

    A package that was installed from a folder or a repository keeps its version through edits, so it does not count.
    """
    if found := _IN_SITE.match(path):
        site, package = found.groups()
        if package in (*PACKAGES, but):
            return False
        return "-" in package or package == "__pycache__" or _version(site, package) is not None
    return path.startswith(_SYSTEM) or path.endswith("-packages")


def version_of(package: str) -> str | None:
    """The version of the library that `import package` would load; None if it is not a library here."""
    if package == "python":
        return ".".join(platform.python_version_tuple()[:2])
    if package in PACKAGES or package in sys.stdlib_module_names:
        return None
    sites = (site for site in sys.path if site.endswith("-packages"))
    return next(filter(None, (_version(site, package) for site in sites)), None)


def _version(site: str, package: str) -> str | None:
    try:
        # Installing anything changes the folder's time.
        return _version_at(site, Path(site).stat().st_mtime_ns, package)
    except OSError:
        return None


@cache
def _version_at(site: str, moment: int, package: str) -> str | None:
    records = _records(site, moment)
    if package.lower() in records:
        found = [records[package.lower()]]
    elif Path(site, package).exists() or any(Path(site).glob(f"{package}.*")):
        found = [record for record in records.values() if package in _packages_of(record)]
    else:
        return None
    versions = sorted(record.stem.partition("-")[2] for record in found if not _is_from_source(record))
    return ", ".join(versions) or None


def _is_from_source(record: Path) -> bool:
    """Conda builds its packages from a folder too, but gives each build a version."""
    with suppress(OSError):
        if (record / "INSTALLER").read_text().strip() == "conda":
            return False
    return (record / "direct_url.json").exists()


@lru_cache(maxsize=16)
def _records(site: str, _: int) -> dict[str, Path]:
    """Each library's metadata folder, by its name. importlib.metadata takes a second to say the same."""
    return {record.name.partition("-")[0].lower(): record for record in Path(site).glob("*.*-info")}


@cache
def _packages_of(record: Path) -> frozenset[str]:
    for name in ("top_level.txt", "RECORD"):
        with suppress(OSError):
            return frozenset(re.findall(r"^\w+", (record / name).read_text(errors="replace"), re.MULTILINE))
    return frozenset()
