"""`deblend-bench fill`."""

from bench.config import overrides
from bench.studies.filling import fill


def main(document: str, words: list[str]) -> None:
    count = fill(document, overrides.parse(words))
    print(f"Filled {count} {'places' if count > 1 else 'place'} in {document}")
