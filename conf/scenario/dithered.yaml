_target_: scenarios.schedules.dithered.Dithered
