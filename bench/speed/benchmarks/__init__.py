"""A module for each name that `only=` takes. `compare(gather)` yields Comparisons; there may be `files(rows)` too."""
