"""Studies of the search for a limit itself."""
