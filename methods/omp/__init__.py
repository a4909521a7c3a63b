"""Matrioshka orthogonal matching pursuit (Shipilova and others 2020). Equation numbers are that paper's."""

from methods.omp.method import MatrioshkaOmp, PublishedMatrioshkaOmp

__all__ = ["MatrioshkaOmp", "PublishedMatrioshkaOmp"]
