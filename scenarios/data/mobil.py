"""The path by which configs and stores name the catalogue's Mobil gather."""

from scenarios.data.catalogue import Mobil

__all__ = ["Mobil"]
