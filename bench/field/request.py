"""The keys of a request to deblend: the contenders, the repairs, and how to read the data."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

from bench.config.components import Component
from bench.config.fields import build, resolve, unknown
from bench.config.grid import choose_with_keys
from bench.config.overrides import Sweep, spell
from bench.config.settings import Location, TrainingKeys
from bench.config.training import Training
from bench.field.separation import Separation
from bench.freshness.watching import Watch
from methods import Method
from methods.repair import AS_NEEDED, Repair
from methods.shared.repair_fields import REPAIR_FIELDS
from scenarios.errors import require, require_positive

_MOST_CONTENDERS = 200


@dataclass(frozen=True, kw_only=True)
class DeblendOptions(TrainingKeys, Location):
    jobs: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "jobs")


@dataclass(frozen=True)
class DeblendRequest:
    """`contenders` are named by method and swept keys, and `data` holds the `data.*` keys without that prefix."""

    contenders: dict[str, Component]
    repair: Repair
    data: dict[str, Any]
    options: DeblendOptions

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> "DeblendRequest":
        keys = {"method": "wiener", **given}
        repair = asdict(AS_NEEDED)
        # `method.retime` is the released name of `repair.retime`, and here it serves every method too.
        for group, name in [*product(["method"], REPAIR_FIELDS), *product(["repair"], repair)]:
            if (key := f"{group}.{name}") in keys:
                value = keys.pop(key)
                require(not isinstance(value, Sweep), f"{key} cannot be swept here; give it one value")
                if value is not None:
                    repair[name] = resolve(Repair, {name: value}, f"{group}.")[name]
        for key, value in keys.items():
            if key in repair or key.startswith("repair."):
                raise unknown("key", key, [f"repair.{name}" for name in repair])
            ranked = key.partition(".")[0] == "method"
            require(ranked or not isinstance(value, Sweep), f"{key} cannot be swept here; give it one value")
        data = {key.partition(".")[2]: keys.pop(key) for key in list(keys) if key.startswith("data.")}
        methods = {key: keys.pop(key) for key in list(keys) if key.partition(".")[0] == "method"}
        options = build(DeblendOptions, keys)
        return cls(dict(_contenders(methods)), Repair(**repair), data, options)

    def work(self) -> Separation:
        """The named methods, made while the files that they read are recorded."""
        components = {name: self._trained(component) for name, component in self.contenders.items()}
        blueprints = [component.blueprint for component in components.values()]
        targets = list(dict.fromkeys(target for blueprint in blueprints for target in blueprint.targets))
        with (watch := Watch(targets)).recording():
            for target in targets:
                target.load(afresh=True)
            methods = {name: component.build() for name, component in components.items()}
        declared = [path for method in methods.values() for path in getattr(method, "depends_on", ())]
        watch.name([blueprint.paths for blueprint in blueprints], declared)
        return Separation(methods, self.repair, self.options.jobs or 0, self.options.scheduler, components, watch)

    def _trained(self, method: Component) -> Component:
        """A method that learns shares its model with the trials of the same store."""
        if not method.learns:
            return method
        from bench.tracking.store import Store
        from bench.training.models import Models

        return Models(Store(self.options)).get(method, Training.of(self.options), self.options.jobs).of(method)

    def work_of(self, method: Method) -> Separation:
        """For a method that is already made, in place of the named one."""
        require(hasattr(method, "deblend"), f"method must be a name, names, or have a deblend function, not {method!r}")
        require(not any(one.changes for one in self.contenders.values()), "set the method's keys in the method itself")
        return Separation({type(method).__name__: method}, self.repair, self.options.jobs or 0, self.options.scheduler)


def _contenders(keys: Mapping[str, Any]) -> Iterator[tuple[str, Component]]:
    """As in `run`, a dotted key applies to the methods that have it."""
    axes = {key: value if isinstance(value, Sweep) else [value] for key, value in keys.items()}
    count = math.prod(map(len, axes.values()))
    require(0 < count <= _MOST_CONTENDERS, f"that makes {count:,} contenders; give from 1 to {_MOST_CONTENDERS}")
    chosen = [(choice, choose_with_keys("method", {"method": choice})) for choice in axes.pop("method")]
    known = {key for _, component in chosen for key in component.keys}
    for key in (key for key in axes if not any(component.takes(key) for _, component in chosen)):
        raise unknown("key", key, known)
    for choice, component in chosen:
        own = [key for key in axes if component.takes(key)]
        # Files in two folders may bear one name.
        name = component.name if sum(other.name == component.name for _, other in chosen) == 1 else str(choice)
        for values in product(*(axes[key] for key in own)):
            point = dict(zip(own, values, strict=True))
            swept = [f"{key.partition('.')[2]}={spell(value)}" for key, value in point.items() if len(axes[key]) > 1]
            yield " ".join([name, *swept]), choose_with_keys("method", {"method": choice, **point})
