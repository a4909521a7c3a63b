"""Serving a user's own Hydra application: our configs for it to compose, and what it composed as our keys."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from hydra.core.hydra_config import HydraConfig
from omegaconf import MISSING, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from bench.config.components import Component
from bench.config.composing import compose, plain_defaults, register, store_config
from bench.config.folders import CONF, GROUPS
from bench.config.interpolation import escaped
from bench.config.presets import choices, default_choices, preset, unwrapped
from bench.config.settings import Settings
from bench.config.trial import REPAIR_DEFAULTS
from bench.keys import spell
from methods.repair import Repair
from scenarios.data.named import NAMED
from scenarios.errors import InputError, require


def register_configs(*own: str) -> None:
    """Let Hydra compose `pkg://conf`, with every key present. Call this before the function of `@hydra.main`.

    Args:
        own: choices of your own, as the command takes them. After `"method=mine.py"`, Hydra takes `method=mine`.

    Example:
        >>> bench.register_configs()
        >>> with hydra.initialize_config_module("conf"):  # On Hydra 1.3, add version_base=None.
        ...     config = hydra.compose("config", ["method.rank=3", "seeds=3"])
        >>> bench.run(config).trials.q_db.mean()
    """
    store_config("run", {"repair": asdict(Repair()), **asdict(Settings())}, group="fields")
    for word in own:
        group, _, choice = word.partition("=")
        require(group in GROUPS and choice, f"'{word}' is not a choice; write it like method=mine.py")
        _store(group, choice)
    compose(("data", name) for name in NAMED)  # All at once, which is far quicker than one by one.
    named = [(group, name) for group in GROUPS for name in choices(group)]
    for group, name in named:
        with suppress(InputError):  # One broken plug-in must not hide the rest.
            if preset(group, name).in_conf:
                register(group, name)
            else:
                _store(group, name)


def build(group: str, choice: str, /, **values: Any) -> Any:
    """Make a data source, scenario or method. It is the `_target_` of those that Hydra cannot import by itself.

    Args:
        group: `data`, `scenario` or `method`.
        choice: a name or a file, as the command takes it.
        values: its keys, without the group.

    Example:
        >>> method = bench.build("method", "mine.py", shots=5)
    """
    component = Component.choose(group, choice)
    plain: Any = OmegaConf.to_container(OmegaConf.create(unwrapped(values), flags={"allow_objects": True}))
    return replace(component, changes={**component.changes, **plain}).build()


def is_composed(config: Mapping[str, Any]) -> bool:
    """Whether `config` is a whole tree, as Hydra composes it, and not a few dotted keys."""
    return any(isinstance(config.get(group), Mapping) and "_target_" in config[group] for group in GROUPS)


def keys_of(config: Mapping[str, Any]) -> dict[str, Any]:
    """The dotted keys that give the same trials to `run`.

    A key at its default is left out unless the application's command line set it, so that a study can still set it.
    """
    try:
        tree: Any = OmegaConf.to_container(OmegaConf.create(_without_records(config)), resolve=True)
    except OmegaConfBaseException as error:
        raise InputError(f"cannot resolve the config: {str(error).splitlines()[0]}") from None
    names, typed = dict(config.get("choices") or {}), set()
    if HydraConfig.initialized():
        names |= HydraConfig.get().runtime.choices
        typed = {word.lstrip("+").partition("=")[0] for word in HydraConfig.get().overrides.task}
    keys, defaults = {}, asdict(Settings()) | REPAIR_DEFAULTS | default_choices()
    for key, value in tree.items():
        if key in GROUPS and isinstance(value, dict):
            value = unwrapped(value)
            keys[key], component = _recognised(key, str(value.pop("_target_")), value, names.get(key))
            defaults |= component.defaults
        if key == "study" and isinstance(value, dict):
            keys[key] = _study_name(value)
        elif isinstance(value, dict):
            keys |= {f"{key}.{name}": item for name, item in value.items() if item != MISSING}
        else:
            keys[key] = value
    return {
        key: escaped(value)
        for key, value in keys.items()
        if key in typed or key not in defaults or spell(value) != spell(defaults[key])
    }


def _without_records(config: Mapping[str, Any]) -> Any:
    """`config` without the parts that only describe it."""
    kept = [key for key in config if key not in ("hydra", "grid", "choices")]
    return OmegaConf.masked_copy(config, kept) if OmegaConf.is_config(config) else {key: config[key] for key in kept}  # type: ignore[arg-type]


def _study_name(content: Mapping[str, Any]) -> str:
    """Hydra puts a study's whole file in the config, and the study is known by that."""
    for file in (CONF / "study").glob("*.yaml"):
        if OmegaConf.load(file) == content:
            return file.stem
    raise InputError(
        "the config's study is none of the built-in ones, or was changed. Set keys outside it, as in seeds=3; "
        "for a study of your own, call bench.run(config, study='mine.yaml')"
    )


def _store(group: str, choice: str) -> None:
    component = Component.choose(group, choice)
    node = component.node({**plain_defaults(component.target), **component.changes})
    store_config(component.name, node, group=group)


def _recognised(group: str, target: str, values: Mapping[str, Any], hint: str | None) -> tuple[str, Component]:
    """The choice with this target: the one that Hydra names, or else the one that sets the most of these values."""

    def fit(name: str) -> tuple[bool, bool, int]:
        own = [
            spell(values.get(key)) == spell(value)
            for key, value in preset(group, name).values.items()
            if key != "_target_"
        ]
        return name == hint, all(own), sum(own)

    def is_same(name: str) -> bool:
        return str(preset(group, name).values.get("_target_")).replace(":", ".") == target.replace(":", ".")

    alike = list(filter(is_same, choices(group)))
    by_target = target if ":" in target or target.endswith(".py") else ":".join(target.rsplit(".", 1))
    choice = max(alike, key=fit) if alike else by_target
    return choice, Component.choose(group, choice)
