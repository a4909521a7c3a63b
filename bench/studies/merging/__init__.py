"""Joining stores and exported results in another store."""

from bench.studies.merging.joining import Merged, merge

__all__ = ["Merged", "merge"]
