_target_: scenarios.data.catalogue.Cube
