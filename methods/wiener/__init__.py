"""The project's own method."""

from methods.wiener.method import Wiener

__all__ = ["Wiener"]
