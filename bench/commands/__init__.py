"""A module for each command. Its `main` takes the parsed arguments, and returns False if some work failed."""
