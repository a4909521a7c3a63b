"""A method that is another program, in any language."""

from methods.program.method import Program

__all__ = ["Program"]
