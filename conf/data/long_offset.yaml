_target_: scenarios.wave.streamers.LongOffset
