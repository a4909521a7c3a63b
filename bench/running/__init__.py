"""Running and scoring trials, on this machine or a cluster."""
