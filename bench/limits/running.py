"""Running the searches of `frontier`."""

from collections.abc import Sequence
from dataclasses import replace

from bench.config.trial import Trial
from bench.limits.pursuit import Pursuit, pursue
from bench.limits.request import Request
from bench.limits.search import Effort, Search
from bench.publishing.folder import publish
from bench.publishing.results import Results
from bench.running.runner import Runner
from bench.terminal import messages, progress_bar
from bench.tracking.plan import Plan
from reports.wording import noun


def first_trials(request: Request) -> list[Trial]:
    """The scan, which is all that is known before any score."""
    return [trial for pursuit in _pursuits(request) for trial in pursuit.batch]


def find_limits(request: Request) -> Results:
    """Run what the searches ask for and the store lacks, and write the report."""
    pursuits = _pursuits(request)
    first = [trial for pursuit in pursuits for trial in pursuit.batch]
    with Runner(replace(request.grid, trials=first), open_ended=True) as runner:
        runner.submit(first)
        runner.ledger.save_plan(_plan(request, pursuits))
        over, axis = request.options.over, request.axis
        messages.print(f"{request.grid.name}: searching {over} from {axis.low:g} to {axis.high:g}")
        try:
            with progress_bar("limits") as progress:
                progress(0, len(pursuits))
                for done, _ in enumerate(pursue(pursuits, runner), 1):
                    progress(done, len(pursuits))
        finally:
            plan = _plan(request, pursuits)
            runner.ledger.save_plan(plan)
        plan = plan.with_extra(_show_limits(pursuits, runner))
        runner.ledger.save_plan(plan)
    return publish(runner.ledger, plan, request.grid.settings.folder)


def _pursuits(request: Request) -> list[Pursuit]:
    options, pursuits = request.options, []
    for (_, case), realisations in request.searches.items():
        effort = Effort(
            realisations=len(realisations),
            budget=options.budget,
            iterative=realisations[0].is_iterative(options.over),
            doublings=options.doublings if options.converge else 0,
        )
        goal = replace(request.grid.goal, threshold=request.threshold(case))
        pursuits.append(Pursuit(Search(request.axis, effort, request.oriented), realisations, options.over, goal))
    return pursuits


def _show_limits(pursuits: Sequence[Pursuit], runner: Runner) -> list[Trial]:
    """For each limit, a trial that passes there, with its gather and its firing times kept for the report."""

    def run(trials: list[Trial]) -> None:
        runner.submit(trials, sections=True)
        for _ in runner.finished():
            pass

    choices = {pursuit: trials for pursuit in pursuits if (trials := pursuit.at_limit())}
    run([exact for exact, _ in choices.values()])
    short = [pursuit for pursuit, (exact, _) in choices.items() if not pursuit.margin(exact, runner.ledger) > 0]
    run([choices[pursuit][1] for pursuit in short])
    return [nearby if pursuit in short else exact for pursuit, (exact, nearby) in choices.items()]


def _plan(request: Request, pursuits: Sequence[Pursuit]) -> Plan:
    figure = request.figure(finished=not any(pursuit.batch for pursuit in pursuits))
    trials = [trial for pursuit in pursuits for trial in pursuit.trials]
    study = replace(request.grid.study, figures=(figure,))
    if not any(spec.kind == "limits" for spec in request.grid.study.figures):
        study = replace(
            study, description=f"How far can the {noun(request.options.over)} go before quality is too low?"
        )
    return Plan.of(replace(request.grid, study=study, trials=trials))
