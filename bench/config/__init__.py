"""From arguments, Hydra groups and study files to a grid of trials."""
