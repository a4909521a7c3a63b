_target_: methods.nmo_median.NmoMedian
