"""Data sources: frozen dataclasses whose `load()` returns a Survey."""
