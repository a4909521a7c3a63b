"""The random numbers that a user's file seeds as it is imported."""

import pickle
import random
import sys
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any, TypeAlias

# A function that sets a generator's state, and a state.
States: TypeAlias = list[tuple[Callable[[Any], Any], Any]]


def random_states(module: ModuleType | None = None) -> States:
    """Of the generators that everyone shares, and of those among a module's variables."""
    import numpy as np  # Not at the top: workers are started before it is loaded.

    states: States = [(random.setstate, random.getstate())]
    states.append((np.random.set_state, np.random.get_state()))  # noqa: NPY002
    if torch := sys.modules.get("torch"):
        states.append((lambda state: torch.set_rng_state(torch.from_numpy(state)), torch.get_rng_state().numpy()))
    for value in vars(module).values() if module else ():
        if isinstance(value, np.random.Generator):
            states.append((partial(setattr, value.bit_generator, "state"), value.bit_generator.state))
        elif isinstance(value, np.random.RandomState):
            states.append((value.set_state, value.get_state()))
    return states


def seeded_by(module: ModuleType, before: States) -> States:
    """The generators that have changed since `before`, as they are now."""
    unchanged = {pickle.dumps(state) for _, state in before}
    return [(put, state) for put, state in random_states(module) if pickle.dumps(state) not in unchanged]
