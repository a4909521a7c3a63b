"""Ratios of times, each measured within one run."""
