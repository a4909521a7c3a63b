"""Remedies for field conditions. Each repairs the Recording, so every method is handed the same one."""
