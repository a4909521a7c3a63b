_target_: methods.pylops_pocs.PylopsPocs
