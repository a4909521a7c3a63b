"""Limits: how far a key can go before the median quality falls below the threshold."""
