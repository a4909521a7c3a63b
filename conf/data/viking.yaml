_target_: scenarios.data.catalogue.Viking
