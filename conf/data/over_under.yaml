defaults: [/fields/data/over_under@_here_, _self_]
_target_: scenarios.wave.streamers.OverUnder
