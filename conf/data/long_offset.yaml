defaults: [/fields/data/long_offset@_here_, _self_]
_target_: scenarios.wave.streamers.LongOffset
