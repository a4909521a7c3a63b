"""Deblending methods, one to a module, and the contract that they keep."""

from methods.contract import Estimate, Method, NotApplicable, Span

__all__ = ["Estimate", "Method", "NotApplicable", "Span"]
