"""`deblend-bench score`. As for `run`, its imports wait until the first worker has started."""

from bench.workers.launch import head_start


def main(words: list[str]) -> bool:
    with head_start():
        from bench.commands.showing import show, succeeded
        from bench.studies.scoring import score

        results = score(words)
    show(results)
    return succeeded(results)
