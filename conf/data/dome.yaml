_target_: scenarios.data.catalogue.Dome
