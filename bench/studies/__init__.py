"""Many trials: running, tuning, and reporting on those that are stored."""
