"""Sparsity promotion in the curvelet domain."""

from methods.curvelet.method import Curvelet

__all__ = ["Curvelet"]
