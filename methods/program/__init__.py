"""A method that is another program, in any language: run here, or run elsewhere and brought as a file."""

from methods.program.method import Program
from methods.program.saved import SavedEstimate

__all__ = ["Program", "SavedEstimate"]
