"""Rank reduction by randomised QR: Cheng and Sacchi (2015), SEG Expanded Abstracts."""

from methods.rqrd.method import PublishedRandomisedQr, RandomisedQr

__all__ = ["PublishedRandomisedQr", "RandomisedQr"]
