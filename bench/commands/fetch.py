"""`deblend-bench fetch`."""

from bench.config import overrides
from bench.config.fields import build
from bench.studies.fetching import FetchOptions, fetch


def main(words: list[str]) -> bool:
    options = build(FetchOptions, overrides.parse(words))
    places = fetch(options)
    found = [path for path in places.values() if path]
    folders = " and ".join(sorted({str(path.parent) for path in found}))
    if found:
        print(f"{len(found)} of {len(places)} files are ready, in {folders}")
        if options.folder:
            print("To work offline, set DEBLEND_BENCH_DATA to that folder or to a copy of it.")
    if missing := [name for name, path in places.items() if not path]:
        print(f"Not fetched: {', '.join(missing)}. The same command tries them again.")
    return not missing
