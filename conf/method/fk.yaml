_target_: methods.fk.FkThresholding
