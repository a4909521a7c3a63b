"""The fixed benchmark of `score`: its protocol, and the scores that ship with the package."""
