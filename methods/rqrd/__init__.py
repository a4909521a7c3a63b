"""Rank reduction by randomised QR: Cheng and Sacchi (2015), SEG Expanded Abstracts."""

from methods.rqrd.method import RandomisedQr

__all__ = ["RandomisedQr"]
