_target_: methods.spglr.SpgLr
