"""`deblend-bench new`."""

import shlex

from bench.starters import write_starter


def main(name: str, kind: str) -> None:
    file = write_starter(name, kind)
    choice = shlex.quote(str(file))
    print(f"Wrote {file}. Change it, and then:\n  deblend-bench check method={choice}")
    print(f"  deblend-bench score {choice}")
