"""The names of the arrays that a trial stores for reports to draw from."""

SECTIONS, DECAY = "sections.npz", "decay.npz"
