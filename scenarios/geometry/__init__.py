"""Headers to shots, receivers, components, cables and the grid."""
