"""Findings as tables and sentences. Nothing here imports Matplotlib, which is slow to load."""
