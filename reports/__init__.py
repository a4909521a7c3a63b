"""Figures, tables and the HTML page, from plain arrays and DataFrames."""

__all__: list[str] = []
