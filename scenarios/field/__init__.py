"""Blended field files as Recordings, and their deblended output."""

from scenarios.field.opening import open_records
from scenarios.field.output import output_path, writer
from scenarios.field.records import Records

__all__ = ["Records", "open_records", "output_path", "writer"]
