"""`deblend-bench speed`."""

from bench.speed.suite import measure
from bench.terminal import show_table


def main(words: list[str]) -> None:
    table, folder = measure(words)
    show_table(table)
    print(f"Written to {folder}")
