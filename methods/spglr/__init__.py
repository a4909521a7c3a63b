"""Rank minimisation of frequency slices in the midpoint-offset domain."""

from methods.spglr.method import SpgLr

__all__ = ["SpgLr"]
