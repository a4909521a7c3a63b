_target_: scenarios.data.mobil.Mobil
