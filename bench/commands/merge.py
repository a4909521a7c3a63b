"""`deblend-bench merge`."""

from pathlib import Path

from bench.commands.showing import show
from bench.config import overrides
from bench.config.fields import build
from bench.config.settings import Location
from bench.studies.merging import merge
from bench.terminal import messages
from scenarios.errors import require

_MOST_SHOWN = 20


def main(words: list[str]) -> None:
    origins = [word for word in words if "=" not in word or Path(word).exists()]
    keys = overrides.parse(word for word in words if word not in origins)
    require(keys.keys() & {"out", "tracking_uri"}, "say where to join them, as in: deblend-bench merge A B out=C")
    merged = merge(origins, build(Location, keys))
    for results in merged.results.values():
        show(results)
    print(f"Trials copied: {merged.copied:,}. Left out, as they were there already: {merged.repeated:,}.")
    if merged.disagreements:
        messages.print(f"Warning: trials that should agree and do not: {len(merged.disagreements):,}.")
        for line in merged.disagreements[:_MOST_SHOWN]:
            messages.print(f"  {line}")
