_target_: methods.adaptive_ssa.AdaptiveSsa
