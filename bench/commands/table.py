"""`deblend-bench table`."""

from bench.config import overrides
from bench.studies.tables import tabulate


def main(words: list[str]) -> None:
    print(tabulate(overrides.parse_after_out(words)).rstrip("\n"))
