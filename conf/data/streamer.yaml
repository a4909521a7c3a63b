_target_: scenarios.wave.streamers.Streamer
