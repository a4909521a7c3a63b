"""A module for each command, under its name. `main` takes the parsed arguments; False means that some work failed."""
