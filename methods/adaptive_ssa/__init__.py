"""Adaptive-rank singular spectrum analysis: Xue, Niu, Chen and Xu (2020)."""

from methods.adaptive_ssa.method import AdaptiveSsa, PublishedAdaptiveSsa

__all__ = ["AdaptiveSsa", "PublishedAdaptiveSsa"]
