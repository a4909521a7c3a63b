_target_: scenarios.data.catalogue.LandShot
