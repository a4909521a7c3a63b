"""Sparsity promotion in the curvelet domain."""

from methods.curvelet.method import Curvelet, PublishedCurvelet

__all__ = ["Curvelet", "PublishedCurvelet"]
