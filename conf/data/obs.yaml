_target_: scenarios.data.catalogue.Obs
