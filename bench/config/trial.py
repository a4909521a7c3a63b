"""One trial, as a config."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from bench.config.components import Component, Training
from bench.config.overrides import command_line
from bench.identity.digests import digest
from bench.keys import Keys, split
from bench.results.labels import Labels
from methods.repair import Repair

REPAIR_DEFAULTS = {f"repair.{name}": default for name, default in vars(Repair()).items()}


ITERATIONS = "method.iterations"


@dataclass(frozen=True)
class Trial:
    """Data × scenario × method × seed.

    Attributes:
        keys: what `run` takes to repeat it, less the seed.
        training: what its method learns from, if it learns.
        times: firing times that ship with the package, in place of those that its scenario would draw.
    """

    data: Component
    scenario: Component
    method: Component
    repair: Repair
    seed: int
    labels: Labels
    keys: Keys
    training: Training | None = None
    times: tuple[float, ...] | None = None

    @property
    def components(self) -> dict[str, Component]:
        return {"data": self.data, "scenario": self.scenario, "method": self.method}

    @cached_property
    def key(self) -> str:
        """Equal for two trials only if their configs are. What each read as it ran decides whether it is reused."""
        identities = [component.identity for component in self.components.values()]
        model = self.training and self.training.model_key(self.method)
        return digest(identities, vars(self.repair), self.seed, model)

    @property
    def command(self) -> str:
        return command_line("run", {**self.keys, "seed": self.seed})

    @property
    def config(self) -> dict[str, Any]:
        """The resolved config, by dotted key."""
        config: dict[str, Any] = {"seed": self.seed}
        for component in self.components.values():
            config |= component.config
        if self.training:
            config |= self.training.keys
        return config | {f"repair.{name}": value for name, value in vars(self.repair).items()}

    def with_seed(self, seed: int) -> "Trial":
        return replace(self, seed=seed, labels=self.labels.with_values({"seed": seed}))

    def with_values(self, values: Keys) -> "Trial":
        """The trial that `run` would make with these dotted keys too. Its labels stay."""
        components: dict[str, Any] = {
            group: component.with_values(own) if (own := split(values, [group])[0]) else component
            for group, component in self.components.items()
        }
        return replace(self, **components, keys={**self.keys, **values})

    def is_iterative(self, searched: str) -> bool:
        """Whether it has iterations to double, in a search over that key."""
        return searched != ITERATIONS and type(self.config.get(ITERATIONS)) is int

    def moved(self, key: str, value: float, doublings: int) -> "Trial":
        """At another value of one key, with its iterations doubled that often. It still bears the same names."""
        values: dict[str, Any] = {key: round(value) if isinstance(self.config[key], int) else value}
        columns = values | {"doublings": doublings}
        if self.is_iterative(key):
            columns["iteration_budget"] = self.config[ITERATIONS] * 2**doublings
            values |= {ITERATIONS: columns["iteration_budget"]} if doublings else {}
        return replace(self.with_values(values), labels=self.labels.with_values(columns))

    def as_extra(self, columns: Mapping[str, Any] | None = None) -> "Trial":
        return replace(self, labels=replace(self.labels.with_values(columns or {}), extra=True))
