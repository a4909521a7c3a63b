"""Bytes to traces and headers: a module for each file format."""
