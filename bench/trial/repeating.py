"""Whether a method gives a result again. Tracing what it reads cannot see everything, and a second run can."""

from collections.abc import Callable
from typing import Literal, TypeAlias, TypeVar

Result = TypeVar("Result")
Repeat: TypeAlias = Literal["same", "other", "random"]
# A run that takes longer than this is not made again only to check it.
LONGEST_SECONDS = 30


def repeats(
    is_as_stored: Callable[[Result], bool], run: Callable[[], Result], agree: Callable[[Result, Result], bool]
) -> Repeat:
    """Whether a fresh `run` gives the `same` as was stored, always some `other` result, or a `random` one."""
    first = run()
    if is_as_stored(first):
        return "same"
    return "other" if agree(first, run()) else "random"
