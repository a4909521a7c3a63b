_target_: scenarios.wave.streamers.OverUnder
