_target_: methods.irr.RankReduction
