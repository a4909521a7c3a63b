"""Methods that learn: their models, and whether a trial's data were among those that they learned from."""
