_target_: scenarios.data.layered.Layered
shots: 16
receivers: 1
samples: 256
