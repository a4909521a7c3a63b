"""The MLflow store, and the files that are published from it."""
