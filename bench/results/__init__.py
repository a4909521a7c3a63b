"""A trial's row of results: its labels, and reading such rows back from a file."""
