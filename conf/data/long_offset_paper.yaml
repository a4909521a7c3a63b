# Long offsets at the size of Kumar, Wason and Herrmann (2015): 361 × 361 stations, 6 s, 6 km apart.
defaults: [/fields/data/long_offset_paper@_here_, _self_]
_target_: scenarios.wave.streamers.LongOffset
shots: 361
samples: 1000
lead: 6000.0
depth: 2500.0
water_depth: 400.0
