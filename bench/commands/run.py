"""`deblend-bench run`. Its imports wait until the first worker has started on its own."""

import json
from contextlib import nullcontext
from typing import Any

from bench.workers.launch import head_start


def main(words: list[str], multirun: bool, cfg: str | None) -> bool:
    with nullcontext() if cfg else head_start():
        from bench.config import folders
        from bench.config.grid import expand

        grid = expand(words, multirun)
        if cfg:
            print_config(grid.describe())
            return True
        from bench.commands.showing import show, succeeded
        from bench.studies.runner import run_grid, unfinished

        if grid.settings.dry_run:
            trials = unfinished(grid)
            for trial in trials:
                print(*folders.flag(), *trial.arguments, f"seed={trial.seed}")
            print(f"{len(trials):,} of {len(grid.trials):,} trials would run.")
            return True
        results = run_grid(grid)
    show(results)
    return succeeded(results)


def print_config(config: dict[str, Any]) -> None:
    import yaml

    plain = json.loads(json.dumps(config, default=str))
    print(yaml.safe_dump(plain, sort_keys=False, allow_unicode=True), end="")
