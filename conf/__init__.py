"""Hydra config groups: data, scenario, method and study."""
