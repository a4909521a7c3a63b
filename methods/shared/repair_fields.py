"""The fields `retime`, `despike` and `deswell` that the methods on the shared loop were released with.

They mean what `Repair`'s do. This is the only module below the repairs that looks up at them, and it does so only when
one of the fields is set.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import wraps
from typing import TYPE_CHECKING, Any, Self, TypeVar

from methods.contract import Estimate
from scenarios import Recording

if TYPE_CHECKING:
    from methods.repair.treatment import Treatment

REPAIR_FIELDS = ("retime", "despike", "deswell")
Owner = TypeVar("Owner", bound="RepairFields")


@dataclass(frozen=True, kw_only=True)
class RepairFields:
    """`method.retime=true` is another way to write `repair.retime=true`, and so for the other two."""

    retime: bool = False
    despike: bool = False
    deswell: bool = False

    def treatment(self, recording: Recording) -> "Treatment | None":
        """The repairs that the fields ask for, fitted to `recording`; None if they ask for none."""
        asked = split_repairs(self)[1]
        if not asked:
            return None
        from methods.repair import Repair
        from methods.repair.treatment import Treatment

        return Treatment.plan(recording, Repair(**asked))

    def without_remedies(self) -> Self:
        """The same method with the three fields off."""
        return replace(self, retime=False, despike=False, deswell=False)


def split_repairs(method: Any) -> tuple[Any, dict[str, Any]]:
    """Any method with its repair fields off, and the fields that were on."""
    asked = {name: True for name in REPAIR_FIELDS if isinstance(method, RepairFields) and getattr(method, name)}
    return (method.without_remedies() if asked else method), asked


def obeys_repair_fields(
    deblend: Callable[[Owner, Recording], Iterator[Estimate]],
) -> Callable[[Owner, Recording], Iterator[Estimate]]:
    """Decorates a `deblend`, so that `Wiener(retime=True).deblend(recording)` repairs even outside the harness."""

    @wraps(deblend)
    def with_repairs(self: Owner, recording: Recording) -> Iterator[Estimate]:
        asked = split_repairs(self)[1]
        if not asked:
            return deblend(self, recording)
        from methods.repair import Repair
        from methods.repair.running import estimates

        return estimates(_Undecorated(deblend, self.without_remedies()), Repair(**asked), recording)

    return with_repairs


@dataclass(frozen=True)
class _Undecorated:
    """Calls this class's own `deblend`, and not that of a subclass which has already called it."""

    function: Callable[[Any, Recording], Iterator[Estimate]]
    method: RepairFields

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        return self.function(self.method, recording)
