_target_: scenarios.data.vsp.Vsp
