"""Blended field files as Recordings, and their deblended output."""
