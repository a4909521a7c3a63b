_target_: scenarios.data.layered.Layered
