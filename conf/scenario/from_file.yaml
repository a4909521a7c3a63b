_target_: scenarios.schedules.from_file.FromFile
