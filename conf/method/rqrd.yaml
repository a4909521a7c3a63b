_target_: methods.rqrd.RandomisedQr
