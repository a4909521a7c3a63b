"""Functions and instances, made to look like the classes that configs describe."""

import copy
import dataclasses
import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import scenarios
from bench.keys import REQUIRED, is_plain, parameters
from scenarios.errors import require

# What a member of each group must do, and how many arguments the harness passes to it.
DUTIES = {"data": ("load", 0), "scenario": ("fire", 2), "method": ("deblend", 1)}
# What code may say of itself, as attributes of its class or its function.
_DECLARATIONS = ("search_space", "depends_on", "trained_on", "runs_apart")


def does_duty(found: Any, group: str) -> bool:
    """Whether a class or an instance has its group's function. A method may instead have a `fit` that gives one."""
    return hasattr(found, DUTIES[group][0]) or (group == "method" and learns(found))


def as_class(found: Any, group: str, called: str) -> Any:
    """What makes a member of `group` from config values: `found` itself if it is a class."""
    duty, _ = DUTIES[group]
    if inspect.isclass(found):
        require(does_duty(found, group), f"{called} has no {duty}(); a {group} class needs one")
        require(
            group != "scenario" or issubclass(found, scenarios.Scenario),
            f"{called} must inherit from scenarios.Scenario, or be a plain function",
        )
        return found
    if group == "data" and isinstance(found, scenarios.Survey):
        return _from_function(lambda: found, group, found)
    if does_duty(found, group):
        return _from_instance(found)
    require(callable(found), f"{called} is neither a function nor has {duty}(); a {group} must be one or the other")
    is_function = inspect.isroutine(found) or isinstance(found, partial) or hasattr(found, "__wrapped__")
    return _from_function(found if is_function else lambda *arguments: found(*arguments), group, found)


def _declared(found: Any) -> dict[str, Any]:
    return {name: getattr(found, name) for name in _DECLARATIONS if hasattr(found, name)}


def _from_function(function: Callable[..., Any], group: str, origin: Any) -> type:
    """A dataclass whose fields are the parameters of `function` after those that the harness passes."""
    duty, passed = DUTIES[group]
    own = dict(list(parameters(function).items())[passed:])

    def call(self: Any, *arguments: Any) -> Any:
        return function(*arguments, **{name: getattr(self, name) for name in own})

    def field(default: Any) -> Any:
        return dataclasses.field() if default is REQUIRED else dataclasses.field(default_factory=lambda: default)

    declared = {name: value for name, value in _declared(origin).items() if name not in own}
    return dataclasses.make_dataclass(
        "Function",
        [(name, annotation, field(default)) for name, (annotation, default) in own.items()],
        bases=(scenarios.Scenario,) if group == "scenario" else (),
        namespace={duty: call, "__doc__": function.__doc__, **declared},
        frozen=True,
        kw_only=True,
    )


def _from_instance(instance: Any) -> Callable[..., Any]:
    """Makes copies of `instance`. If it is a dataclass, its fields of plain values are keys, with those as defaults."""
    fields = parameters(instance.__class__) if dataclasses.is_dataclass(instance) else {}
    defaults = {name: value for name in fields if is_plain(value := getattr(instance, name, object()))}

    def make(**values: Any) -> Any:
        changed = {name: value for name, value in values.items() if value != defaults[name]}
        made = copy.deepcopy(instance)
        return dataclasses.replace(made, **changed) if changed else made

    keys = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=value) for name, value in defaults.items()]
    fitting = {"fit": instance.fit} if hasattr(instance, "fit") else {}
    vars(make).update(_declared(instance), **fitting, __signature__=inspect.Signature(keys))
    make.__annotations__, make.__doc__ = {name: fields[name].annotation for name in defaults}, instance.__doc__
    return make


def learns(maker: Any) -> bool:
    """Whether a method has `fit(self, examples)`. A `fit` that takes anything else is its own business."""
    try:
        taken = [one for one in inspect.signature(maker.fit).parameters.values() if one.name != "self"]
    except (AttributeError, TypeError, ValueError):
        return False
    return bool(taken) and all(one.default is not REQUIRED for one in taken[1:])
