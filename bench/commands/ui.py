"""`deblend-bench ui`."""

from bench.config import overrides
from bench.config.fields import build
from bench.config.settings import Location
from bench.tracking.ui import serve


def main(words: list[str], port: int) -> None:
    serve(build(Location, overrides.parse_after_out(words)), port)
