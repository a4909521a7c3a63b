"""The keys of a request to deblend: the contenders, the repairs, and how to read the data."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from bench.config.components import Component, Training
from bench.config.grid import expand, swept
from bench.config.interpolation import escaped, resolved
from bench.config.settings import Location, TrainingKeys
from bench.config.trial import REPAIR_DEFAULTS
from bench.field.separation import Separation
from bench.identity.watching import Watch
from bench.keys import Keys, build, resolve, split, unknown
from bench.loading.blueprint import declared_by
from methods import Method
from methods.repair import AS_NEEDED, Repair
from methods.shared.repair_fields import REPAIR_FIELDS
from scenarios.errors import require, require_positive

_MOST_CONTENDERS = 200


@dataclass(frozen=True, kw_only=True)
class DeblendOptions(TrainingKeys, Location):
    jobs: int | None = None
    scheduler: str | None = None
    recheck: bool = True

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
    def read(cls, given: Keys) -> "DeblendRequest":
        keys, repair = resolved({"method": "wiener", **given}), asdict(AS_NEEDED)
        # `method.retime` is the released name of `repair.retime`, and here it serves every method too.
        repairs = [*(f"method.{name}" for name in REPAIR_FIELDS), *REPAIR_DEFAULTS]
        for key in swept(keys):
            is_ranked = key.partition(".")[0] == "method" and key not in repairs
            require(is_ranked, f"{key} cannot be swept here; give it one value")
        for key in repairs:
            group, name = key.split(".")
            if (value := keys.pop(key, None)) is not None:
                repair[name] = resolve(Repair, {name: value}, f"{group}.")[name]
        for key in split(keys, ["repair", *repair])[0]:
            raise unknown("key", key, REPAIR_DEFAULTS)
        methods, keys = split(keys, ["method"])
        data = {key.partition(".")[2]: keys.pop(key) for key in list(keys) if key.startswith("data.")}
        options = build(DeblendOptions, keys)
        return cls(_contenders(methods), Repair(**repair), data, options)

    def work(self) -> Separation:
        """The named methods, made while the files that they read are recorded."""
        components = {name: self._trained(component) for name, component in self.contenders.items()}
        blueprints = [component.blueprint for component in components.values()]
        targets = list(dict.fromkeys(target for blueprint in blueprints for target in blueprint.targets))
        with (watch := Watch(targets)).recording():
            for target in targets:
                target.load(afresh=True)
            methods = {name: component.build() for name, component in components.items()}
        declared = [path for method in methods.values() for path in declared_by(method)]
        watch.name([blueprint.paths for blueprint in blueprints], declared)
        return Separation(
            methods,
            self.repair,
            self.options.jobs or 0,
            self.options.scheduler,
            components,
            watch,
            self.options.recheck,
        )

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


def _contenders(keys: Keys) -> dict[str, Component]:
    """The methods that `run` would compare, by the names that it would give them."""
    count = math.prod(len(keys[key]) for key in swept(keys))
    require(0 < count <= _MOST_CONTENDERS, f"that makes {count:,} contenders; give from 1 to {_MOST_CONTENDERS}")
    trials = expand({key: escaped(value) for key, value in keys.items()}).trials
    fixed = [key for key in swept(keys) if key != "method" and len(keys[key]) == 1]
    return {trial.labels.without(fixed).contender: trial.method for trial in trials}
