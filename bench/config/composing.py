"""Hydra composes conf/, with the dataclasses' defaults and users' own choices in its ConfigStore."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import hydra
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.utils import JobRuntime
from hydra.errors import HydraException
from omegaconf import MISSING, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from bench.config.folders import CONF
from bench.config.presets import preset
from bench.identity.digests import digest
from bench.keys import REQUIRED, is_plain, parameters
from bench.loading.targets import Target
from scenarios.errors import InputError, require

_IS_HYDRA_1_3 = hydra.__version__.startswith("1.3.")


class _Option(NamedTuple):
    """A choice as Hydra knows it, and the keys that it or its bases set."""

    group: str
    name: str
    keys: frozenset[str]


_composed: dict[_Option, dict[str, Any]] = {}


def compose(named: Iterable[tuple[str, str]]) -> list[dict[str, Any]]:
    """For each group and choice, its `_target_` and the values that it and its `defaults` list set.

    A call of Hydra takes a tenth of a second, so one serves all the choices, each in a package of its own.
    """
    named = list(named)
    try:
        options = [register(group, choice) for group, choice in named]
        new = [option for option in dict.fromkeys(options) if option not in _composed]
        if new:
            with _own_hydra():
                config = hydra.compose(overrides=[f"+{one.group}@choice{n}={one.name}" for n, one in enumerate(new)])
            for number, option in enumerate(new):
                node: Any = OmegaConf.to_container(config[f"choice{number}"])
                _composed[option] = {key: value for key, value in node.items() if key in option.keys}
    except (HydraException, OmegaConfBaseException) as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"Hydra cannot compose {', '.join(map('='.join, named))}: {cause}") from None
    for (group, choice), option in zip(named, options, strict=True):
        require("_target_" in option.keys, f"{choice} needs a line '_target_: ...' that names the {group}'s class")
    return [dict(_composed[option]) for option in options]


def plain_defaults(target: Target) -> dict[str, Any]:
    """A class's defaults as a mapping, since OmegaConf refuses a dataclass with a Literal. It still checks types."""
    defaults = {name: parameter.default for name, parameter in parameters(target.load()).items()}
    return {name: MISSING if value is REQUIRED else value for name, value in defaults.items() if is_plain(value)}


def store_config(name: str, node: Any, group: str) -> None:
    """In place of any earlier one of its name, which Hydra 1.3 does unasked."""
    replacing: dict[str, Any] = {} if _IS_HYDRA_1_3 else {"replace": True}
    ConfigStore.instance().store(name, node, group=group, **replacing)


def register(group: str, choice: str, within: tuple[str, ...] = ()) -> _Option:
    """Store what Hydra needs for one choice. Only the choices that a command names are, as a method imports Numba."""
    require(choice not in within, f"the defaults of {choice} lead back to it; name another {group} there")
    found = preset(group, choice)
    if found.in_conf:
        store_config(choice, plain_defaults(Target.find(group, found.values["_target_"])), group=f"fields/{group}")
        return _Option(group, choice, frozenset(found.values))
    bases = {base: register(group, base, (*within, choice)) for base in found.bases if base != "_self_"}
    defaults = [bases[base].name if base in bases else base for base in dict.fromkeys([*found.bases, "_self_"])]
    # A user's file may have any name, and may be edited while this process lives.
    name = f"_{digest(found.values, defaults)}"
    store_config(name, {"defaults": defaults, **found.values}, group=group)
    return _Option(group, name, frozenset(found.values).union(*(base.keys for base in bases.values())))


@contextmanager
def _own_hydra() -> Iterator[None]:
    """A process has one Hydra. Inside a user's Hydra application, theirs is set aside meanwhile."""
    theirs = GlobalHydra.instance().hydra
    job, version = JobRuntime().get("name") if theirs else "app", {}
    # Hydra 1.3 warns without version_base, 1.4 warns with it, and 1.5 has none.
    if _IS_HYDRA_1_3:
        version = {"version_base": str(hydra.version.getbase()) if theirs else None}
    GlobalHydra.instance().clear()
    try:
        with hydra.initialize_config_dir(str(CONF), job_name=job, **version):
            yield
    finally:
        GlobalHydra.instance().hydra = theirs
