"""Rank minimisation of frequency slices in the midpoint-offset domain."""

from methods.spglr.method import PublishedSpgLr, SpgLr

__all__ = ["PublishedSpgLr", "SpgLr"]
