"""Headers to shots and receivers."""
