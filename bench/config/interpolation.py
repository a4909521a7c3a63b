"""OmegaConf's ${...} among dotted keys, where `${method}` is the method's name and `${method.rank}` one of its keys."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import InterpolationKeyError, OmegaConfBaseException

from bench.config.components import Component
from bench.config.folders import GROUPS
from bench.config.settings import Settings
from bench.keys import unknown
from scenarios.errors import InputError, require

_OPENING = r"(?<!\\)\$\{\s*"
_NOW = re.compile(_OPENING + r"now:([^{}]*)\}")
_CHOICE = re.compile(_OPENING + rf"(?:hydra[:.]runtime\.choices\.)?({'|'.join(GROUPS)})\s*\}}")
_HYDRA = re.compile(_OPENING + r"hydra[:.]([^{}]*)\}")


def is_interpolated(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(is_interpolated, value))
    return isinstance(value, str) and "${" in value


def escaped(value: Any) -> Any:
    """What resolves to `value`."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def resolved(
    values: Mapping[str, Any],
    keys: Iterable[str] | None = None,
    moment: datetime | None = None,
    varied: Collection[str] = (),
    choose: Callable[[str, str], Component] = Component.choose,
) -> dict[str, Any]:
    """`values`, or only those under `keys`, with each ${...} resolved. A key that is not among them has its default.

    Args:
        moment: what ${now:...} stands for.
        varied: keys with several values, to which nothing may refer.
    """
    wanted = {key: values[key] for key in (values if keys is None else keys)}
    if not is_interpolated(list(wanted.values())):
        return wanted

    from bench.config.trial import REPAIR_DEFAULTS  # It imports Numba, which most commands can do without.

    moment = moment or datetime.now()
    known = asdict(Settings()) | REPAIR_DEFAULTS
    mentioned = str([(key, value) for key, value in values.items() if is_interpolated(value)])
    # While a choice itself is being resolved, no choice's defaults are known yet.
    for group in GROUPS if wanted.keys() - GROUPS else ():
        if f"{group}." in mentioned and group in values and group not in varied:
            known |= choose(group, str(resolved(values, [group], moment, varied)[group])).defaults
    known = {key: value for key, value in {**known, **values}.items() if key not in varied}
    tree = OmegaConf.create({group: {} for group in (*GROUPS, "repair")}, flags={"allow_objects": True})
    key = ""
    try:
        for key, value in known.items():
            OmegaConf.update(tree, _place(key), _in_omegaconf_terms(key, value, moment))
        for key, value in wanted.items():
            if is_interpolated(value):
                wanted[key] = _as_given(key, value, OmegaConf.select(tree, _place(key)))
    except OmegaConfBaseException as error:
        cause = str(error).splitlines()[0].rpartition("interpolation: ")[2].strip('"')
        if isinstance(error, InterpolationKeyError):
            name = cause.split("'")[1].removesuffix("._name_")
            require(
                not {name, name.partition(".")[0]} & set(varied),
                f"${{{name}}} has several values in this grid, and a setting such as out or name needs one; "
                "leave it out",
            )
            raise unknown("key in ${...}:", name, known) from None
        require("Recurs" not in cause, f"{key}={known[key]} leads round in a circle; give one of its keys a value")
        raise InputError(f"cannot resolve {key}={known[key]}: {cause}. For a plain ${{, write \\${{") from None
    return wanted


def _place(key: str) -> str:
    return f"{key}._name_" if key in GROUPS else key


def _in_omegaconf_terms(key: str, value: Any, moment: datetime) -> Any:
    """Hydra's own resolvers need a Hydra job, so their values are filled in here."""
    if isinstance(value, list | tuple):
        return [_in_omegaconf_terms(key, item, moment) for item in value]
    if not is_interpolated(value):
        return value
    text = _NOW.sub(lambda match: moment.strftime(match[1].strip("'\"")), value)
    text = _CHOICE.sub(r"${\1._name_}", text)
    for name in _HYDRA.findall(text):
        require(
            name == "runtime.cwd",
            f"{key} refers to ${{hydra:{name}}}, but there is no Hydra job here; "
            "use ${out}, ${name} or ${method}",
        )
    return _HYDRA.sub(lambda _: escaped(str(Path.cwd())), text)


def _as_given(key: str, given: Any, found: Any) -> Any:
    """A sweep stays a sweep. The environment holds only text, and `seeds=${oc.env:N}` means a number."""
    if OmegaConf.is_config(found):
        found = OmegaConf.to_container(found, resolve=True)
    if not isinstance(given, str):
        return type(given)(_as_given(key, one, other) for one, other in zip(given, found, strict=True))
    is_text = key in ("out", "name", "study") or key.endswith("path")
    if is_text or not (given.startswith("${oc.env:") and isinstance(found, str)):
        return found
    for kind in (int, float):
        with suppress(ValueError):
            return kind(found)
    return {"true": True, "false": False, "null": None}.get(found.lower(), found)
