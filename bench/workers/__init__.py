"""The processes that run trials, on this machine or a cluster."""
