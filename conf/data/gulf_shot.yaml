_target_: scenarios.data.catalogue.GulfShot
