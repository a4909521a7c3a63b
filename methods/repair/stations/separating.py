"""Running a method on the stations, and giving its estimates back as the shots came."""

import copy
from collections.abc import Callable, Iterator
from functools import partial

from methods.contract import Estimate, Method
from methods.repair.groups import Run
from methods.repair.output import as_data
from methods.repair.stations.layout import Layout
from scenarios import Recording
from scenarios.survey import Array


def takes_any_spacing(method: Method) -> bool:
    """Whether the method declares that it needs no evenly spaced shots."""
    return bool(getattr(method, "takes_any_spacing", False))


def on_stations(run: Run, layout: Layout, method: Method, recording: Recording) -> Iterator[Estimate]:
    """If shots lie off their stations and the result shows it, the method runs again, without that effect.

    So a method needs no operator but blending, and may bring its own. The effect is worked out from an estimate that
    it has itself spoiled, so it is worked out once more from the second, for a third and last separation.
    """
    laid_out, last = layout.lay_out(recording), None
    may_repeat = bool(layout.scatter) and not takes_any_spacing(method)

    def as_given(step: Estimate, effect: Array | None = None, number: int = 1) -> Estimate:
        def carried(make: Callable[[], Array]) -> Array:
            data = as_data(make(), laid_out)
            return layout.as_given(data if effect is None else data + effect)

        notes = {**step.notes, "separations": number} if may_repeat else step.notes
        explained = partial(carried, step.explained) if step.explained else None
        return Estimate(partial(carried, step.array), notes, step.tables, explained)

    def without(effect: Array) -> Recording:
        return Recording(laid_out.residual(effect), laid_out.blending, laid_out.geometry.shot_from(layout.xy))

    # Copies, since an outside method may keep state or write to its input.
    for last in run(copy.deepcopy(method), copy.deepcopy(laid_out)) if may_repeat else run(method, laid_out):
        yield as_given(last)
    if not (may_repeat and last):
        return
    from methods.repair.stations.off_station import effect_of_moves

    effect = effect_of_moves(layout, laid_out, as_data(last.array(), laid_out))
    if effect is None:
        return
    for last in run(copy.deepcopy(method), copy.deepcopy(without(effect))):
        yield as_given(last, effect, 2)
    effect = effect_of_moves(layout, laid_out, as_data(last.array(), laid_out) + effect)
    if effect is not None:
        yield from (as_given(step, effect, 3) for step in run(method, without(effect)))
