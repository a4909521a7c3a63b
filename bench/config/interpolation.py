"""Hydra's ${...}: other keys, ${now:%Y-%m-%d}, ${oc.env:NAME} and OmegaConf's other resolvers."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, require

_OPENING = r"(?<!\\)\$\{\s*"
_NOW = re.compile(_OPENING + r"now:([^{}]*)\}")
_HYDRA = re.compile(_OPENING + r"(hydra[:.][^{}]*)\}")
_KEY = re.compile(_OPENING + r"(?:hydra[:.]runtime\.choices\.)?(\.?[\w.]+?)(?:\._name_)?\s*\}")


def is_interpolated(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(is_interpolated, value))
    return isinstance(value, str) and "${" in value


class Interpolation:
    """`values` by key, with each ${...} resolved as it is asked for.

    Args:
        default: gives the value of a key that is not among them, or raises InputError.
        moment: what ${now:...} stands for.
    """

    def __init__(
        self, values: Mapping[str, Any], default: Callable[[str], Any], moment: datetime | None = None
    ) -> None:
        self._values, self._default, self._moment = values, default, moment or datetime.now()
        self._resolving: list[str] = []

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            return self._default(key)
        require(key not in self._resolving, f"{' -> '.join([*self._resolving, key])} is a circle; give one a value")
        self._resolving.append(key)
        try:
            return self._resolved(key, self._values[key])
        finally:
            self._resolving.pop()

    def all(self) -> dict[str, Any]:
        return {key: self[key] for key in self._values}

    def _resolved(self, key: str, value: Any) -> Any:
        if not is_interpolated(value):
            return value
        if not isinstance(value, str):
            return type(value)(self._resolved(key, item) for item in value)
        from omegaconf import OmegaConf
        from omegaconf.errors import OmegaConfBaseException

        # Our keys are flat, so OmegaConf is handed their values, and is left the grammar and its own resolvers.
        found: dict[str, Any] = {}

        def stand_in(found_value: Any) -> str:
            found[name := f"found{len(found)}"] = escaped(found_value)
            return f"${{{name}}}"

        text = _NOW.sub(lambda match: stand_in(self._moment.strftime(match[1].strip("'\""))), value)
        text = _KEY.sub(lambda match: match[0] if match[1] in found else stand_in(self._referred(key, match[1])), text)
        text = _HYDRA.sub(lambda match: stand_in(self._hydra(key, match[1])), text)
        try:
            resolved: Any = OmegaConf.to_container(OmegaConf.create({**found, "value": text}), resolve=True)
        except OmegaConfBaseException as error:
            cause = str(error).splitlines()[0].rpartition("interpolation: ")[2].strip('"')
            raise InputError(f"cannot resolve {key}={value}: {cause}. For a plain ${{, write \\${{") from None
        return (
            _as_number(resolved["value"]) if text.startswith("${oc.env:") and not _is_text(key) else resolved["value"]
        )

    def _referred(self, key: str, name: str) -> Any:
        """A leading dot means a key of the same group."""
        return self[(key.rpartition(".")[0] + name).lstrip(".") if name.startswith(".") else name]

    def _hydra(self, key: str, name: str) -> str:
        require(
            name[6:] == "runtime.cwd",
            f"{key} refers to ${{{name}}}, but there is no Hydra job here; use ${{out}}, ${{name}} or ${{method}}",
        )
        return str(Path.cwd())


def escaped(value: Any) -> Any:
    """What resolves to `value`."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def _is_text(key: str) -> bool:
    return key in ("out", "name", "study") or key.endswith("path")


def _as_number(value: Any) -> Any:
    """The environment holds only text, and `seeds=${oc.env:N}` means a number."""
    if isinstance(value, str):
        for kind in (int, float):
            with suppress(ValueError):
                return kind(value)
        return {"true": True, "false": False, "null": None}.get(value.lower(), value)
    return value
