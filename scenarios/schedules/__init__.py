"""Scenarios: frozen dataclasses that give each shot of a Survey its firing time."""
