_target_: methods.irr.PublishedRankReduction
