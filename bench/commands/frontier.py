"""`deblend-bench frontier`. As for `run`, its imports wait until the first worker has started."""

from contextlib import nullcontext

from bench.commands.run import print_config
from bench.workers.launch import head_start


def main(words: list[str], multirun: bool, cfg: str | None) -> bool:
    with nullcontext() if cfg else head_start():
        from bench.config import folders
        from bench.studies.frontier.request import read_request

        request = read_request(words)
        if cfg:
            between = [request.axis["low"], request.axis["high"]]
            print_config(request.grid.describe() | vars(request.options) | {"between": between})
            return True
        from bench.commands.showing import show, succeeded
        from bench.studies.frontier.running import find_limits, first_trials

        if request.grid.settings.dry_run:
            for trial in first_trials(request):
                print(*folders.flag(), *trial.arguments, f"seed={trial.seed}")
            searches, budget = len(request.searches), request.options.budget
            print(f"These come first. Searches: {searches:,}, each of up to about {budget} trials.")
            return True
        results = find_limits(request)
    show(results)
    return succeeded(results)
