"""Limits: how far a key can go before the median quality falls below the threshold.

request.py reads the keys, search.py decides which trials to run, and running.py runs them. phase_checks.py asks the
same question about iterations of a phase map's line, and coverage.py tests the intervals by simulation.
"""
