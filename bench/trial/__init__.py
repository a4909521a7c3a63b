"""One trial: prepare, run, score. Plain values in and out."""
