"""Separating blended field data, where there is no truth to score against."""
