_target_: scenarios.schedules.continuous.Continuous
