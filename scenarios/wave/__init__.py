"""Acoustic finite-difference modelling on Devito, for the data sources that need the wave equation."""
