_target_: scenarios.data.linear.Linear
