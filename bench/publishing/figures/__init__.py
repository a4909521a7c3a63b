"""A module for each figure `kind` of a study. Its `draw(gallery, trials, spec)` adds figures, tables and answers."""
