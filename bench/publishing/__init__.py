"""Stored trials as figures, tables and a page."""
