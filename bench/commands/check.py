"""`deblend-bench check`."""

from bench.config import overrides
from bench.studies.contract import check_named


def main(words: list[str]) -> bool:
    name, rules = check_named(overrides.parse(words))
    passed = True
    for rule, kept, detail in rules:
        print(f"{'pass' if kept else 'FAIL'}  {rule}" + (f": {detail}" if detail else ""), flush=True)
        passed &= kept
    print(f"{name} {'keeps' if passed else 'breaks'} the contract.")
    return passed
