"""`deblend-bench report`."""

from bench.commands.showing import show
from bench.config import overrides
from bench.config.fields import build
from bench.studies.reporting import ReportOptions, rebuild


def main(words: list[str]) -> None:
    for results in rebuild(build(ReportOptions, overrides.parse_after_out(words))).values():
        show(results)
