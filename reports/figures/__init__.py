"""Findings and gathers as figures."""
