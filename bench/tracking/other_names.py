"""Trials that a store holds under other names."""

from functools import cached_property

from bench.config.grid import Trial
from bench.tracking.ledger import Ledger
from bench.tracking.store import Store


class OtherNames:
    """The experiments of a store but one. Only those that hold a trial that is asked for are read whole."""

    def __init__(self, store: Store, name: str) -> None:
        self._store, self._name = store, name
        self._ledgers: dict[str, Ledger] = {}

    def holding(self, trial: Trial) -> list[Ledger]:
        names = [name for name, keys in self._keys.items() if trial.key in keys]
        for name in names:
            if name not in self._ledgers:
                self._ledgers[name] = Ledger(self._store.existing(name))
        return [self._ledgers[name] for name in names]

    @cached_property
    def _keys(self) -> dict[str, set[str]]:
        return self._store.tag_values("trial", but=self._name)
