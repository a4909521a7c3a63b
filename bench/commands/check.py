"""`deblend-bench check`."""

from bench.config import overrides
from bench.config.grid import choose_with_keys
from bench.config.repairs import repair_of
from bench.studies.contract import check
from scenarios.errors import require


def main(words: list[str]) -> bool:
    keys = overrides.parse(words)
    require("method" in keys, "say which method to check, as in: deblend-bench check method=mine.py")
    repair = repair_of({key: keys.pop(key) for key in list(keys) if key.startswith("repair.")})
    method = choose_with_keys("method", keys)
    method.build()
    passed = True
    for rule, kept, detail in check(method, repair):
        print(f"{'pass' if kept else 'FAIL'}  {rule}" + (f": {detail}" if detail else ""), flush=True)
        passed &= kept
    print(f"{method.name} {'keeps' if passed else 'breaks'} the contract.")
    return passed
