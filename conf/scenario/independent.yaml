_target_: scenarios.schedules.independent.Independent
