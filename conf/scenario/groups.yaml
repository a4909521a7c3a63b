_target_: scenarios.schedules.groups.Groups
