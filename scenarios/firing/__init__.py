"""Firing tables to times: a module for each format, and for the numbers and clocks in them."""

from scenarios.firing.delimited import read_firing_table

__all__ = ["read_firing_table"]
