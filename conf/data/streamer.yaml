defaults: [/fields/data/streamer@_here_, _self_]
_target_: scenarios.wave.streamers.Streamer
