"""Running a method under the repairs. Every command goes through `estimates`."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from methods.contract import Estimate, Method
from methods.repair import Repair
from methods.repair.groups import by_group
from methods.repair.output import as_data
from methods.repair.stations.separating import on_stations, takes_any_spacing
from methods.repair.treatment import Treated, Treatment
from methods.shared.repair_fields import split_repairs
from scenarios import Recording
from scenarios.errors import require
from scenarios.survey import Array

NO_ESTIMATE = "the method gave no estimate; it must return or yield an array"


@dataclass(frozen=True, eq=False, kw_only=True)
class RepairedEstimate(Estimate):
    """An estimate whose array is (shots, receivers, samples) in float32, whatever the method gave.

    Attributes:
        treated: the recording as it was repaired, and what was removed from it.
        residual: makes what the method leaves unexplained of the repaired record, (receivers, length).
    """

    treated: Treated
    residual: Callable[[], Array]


def estimates(method: Method, repair: Repair | Treatment, recording: Recording) -> Iterator[RepairedEstimate]:
    """Repair a recording, run a method on it, and carry each estimate back.

    Args:
        method: anything with `deblend(recording)`. It may yield or return, and give Estimates or arrays.
        repair: which repairs to make; or a Treatment, which is a Repair already fitted to this record.
        recording: the record and its firing times, as they were logged.

    Example:
        >>> for estimate in estimates(MatrioshkaOmp(), Repair(despike=True), recording):
        ...     data = estimate.array()
    """
    treatment = Treatment.plan(recording, with_fields_of(method, repair)) if isinstance(repair, Repair) else repair
    method = split_repairs(method)[0]
    treated = treatment.apply(recording)
    notes, tables = treatment.notes(treated), treatment.tables(treated)

    def output(estimate: Estimate) -> Array:
        return treatment.for_output(as_data(estimate.array(), recording), recording.dt)

    def residual(estimate: Estimate) -> Array:
        return treated.recording.residual(as_data(estimate.array(), recording))

    if getattr(method, "is_finished", False):
        steps = method.deblend(treated.recording)
    elif treatment.layout:
        layout = treatment.joined if treatment.joined and not takes_any_spacing(method) else treatment.layout
        steps = on_stations(_steps, layout, method, treated.recording)
    else:
        steps = _steps(method, treated.recording)
    for estimate in steps:
        yield RepairedEstimate(
            partial(output, estimate),
            {**estimate.notes, **notes},
            {**estimate.tables, **tables},
            estimate.explained,
            treated=treated,
            residual=partial(residual, estimate),
        )


def last_estimate(method: Method, repair: Repair | Treatment, recording: Recording) -> RepairedEstimate:
    """The last of `estimates`, which is the method's result."""
    last = deque(estimates(method, repair, recording), maxlen=1)
    require(last, NO_ESTIMATE)
    return last[0]


def with_fields_of(method: Method, repair: Repair) -> Repair:
    """`repair`, and whatever the method's own fields `retime`, `despike` and `deswell` ask for."""
    return replace(repair, **split_repairs(method)[1])


def _steps(method: Method, recording: Recording) -> Iterator[Estimate]:
    if recording.geometry.group is not None:
        yield from by_group(_steps, method, recording)
        return
    produced = method.deblend(recording)
    for item in produced if isinstance(produced, Iterator) else [produced]:
        yield item if isinstance(item, Estimate) else Estimate(item)
