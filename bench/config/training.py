"""Which data a method learns from."""

from dataclasses import dataclass
from typing import Any

from bench.config.components import Component, prefetch
from bench.config.settings import TrainingKeys
from bench.config.sources import digest
from scenarios.data.gathers import TRAIN
from scenarios.errors import require, require_within


@dataclass(frozen=True)
class Training:
    """The data that `fit` gets examples of, each blended `blends` times in one pass."""

    data: tuple[Component, ...]
    blends: int

    @classmethod
    def of(cls, keys: TrainingKeys) -> "Training":
        names = TRAIN if keys.train_on is None else keys.train_on
        require(names, "train_on is empty; name data, as in train_on=mobil,viking")
        require_within(keys, "train_blends", 1, 1_000_000)
        prefetch(("data", name) for name in names)
        return cls(tuple(Component.choose("data", name) for name in names), keys.train_blends)

    @property
    def keys(self) -> dict[str, Any]:
        """As a trial's config logs them."""
        return {"train_on": tuple(data.name for data in self.data), "train_blends": self.blends}

    def model_key(self, method: Component) -> str:
        """Equal for two models only if their configs are."""
        return digest(method.identity, [data.identity for data in self.data], self.blends)
