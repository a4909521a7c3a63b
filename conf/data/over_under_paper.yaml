# Over/under sources at the size of Kumar, Wason and Herrmann (2015): 231 × 231 stations, 4 s.
defaults: [/fields/data/over_under_paper@_here_, _self_]
_target_: scenarios.wave.streamers.OverUnder
shots: 231
samples: 1000
depth: 3000.0
