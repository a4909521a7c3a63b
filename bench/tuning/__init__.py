"""`tune`: searching each method's parameters on an equal budget."""
