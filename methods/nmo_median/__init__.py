"""NMO and median filtering in midpoint gathers, as Kumar, Wason and Herrmann (2015) describe it."""

from methods.nmo_median.method import NmoMedian

__all__ = ["NmoMedian"]
