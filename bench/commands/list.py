"""`deblend-bench list`."""

from bench.config.catalogue import entries


def main() -> None:
    for group, name, summary in entries():
        print(f"{f'{group}={name}':28} {summary}")
