# The rQRd paper's grid, with a receiver in the middle of its array.
defaults: [/fields/data/vsp_paper@_here_, _self_]
_target_: scenarios.data.vsp.Vsp
lines: 205
shots_per_line: 205
samples: 512
depth: 1600.0
