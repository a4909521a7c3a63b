"""The project's own method against the strongest open rival, at equal quality."""

from collections.abc import Iterator
from importlib.util import find_spec

from bench.speed.timing import Comparison, TimedGather, preset
from bench.terminal import messages
from bench.trial.metrics import Scorer


def compare(gather: TimedGather) -> Iterator[Comparison]:
    rival = "pylops_pocs"
    if not (find_spec("pylops") and find_spec("pyproximal")):
        messages.print("PyLops or PyProximal is missing, so wiener is timed against irr. Run: pip install '.[peers]'")
        rival = "irr"
    at_defaults = gather.race(f"{rival} / wiener, both with their defaults", preset(rival), preset("wiener"))
    yield at_defaults
    if at_defaults.subject_q_db < at_defaults.reference_q_db:
        messages.print(f"wiener does not reach the quality of {rival} on these data.")
        return
    iterations = _fewest_iterations(gather, at_defaults.reference_q_db)
    what = f"{rival} / wiener at equal quality, in {iterations} iterations"
    yield gather.race(what, preset(rival), preset("wiener", iterations=iterations))


def _fewest_iterations(gather: TimedGather, wanted_db: float) -> int:
    """Each count is a run of its own, since wiener spreads its schedule over the iterations that it is given."""
    quality, most = Scorer(gather.truth, gather.recording.blending.fired).quality, preset("wiener").iterations
    for count in range(1, most):
        if quality(gather.task(preset("wiener", iterations=count))()) >= wanted_db:
            return count
    return int(most)
