description: Table 1 of Cheng and Sacchi (2015), on three crossing linear events, with f-x at the paper's filter length and at a longer one.
set:
  data: linear
  scenario: continuous
  # Pseudo-deblending gives the paper's −2.3 dB at this ratio.
  scenario.ratio: 2.7
  method.iterations: 200
  method.band_db: null
  method.add_residual: false
  method.burst_tilt: 0
grid:
  contender:
    pseudo: {method: pseudo}
    irr, rank 3:
      method: irr
      method.first_rank: 3
      method.rank: 3
      method.gate_db: null
      method.window_shots: 60
      method.window_samples: 256
    fk:
      method: fk
      method.window_shots: 44
      method.window_samples: 48
      method.margin: 16
      method.last_threshold: 0.0001
      method.step: 1.3
      method.momentum: 0.3
    fx_decon, 15 taps:
      method: fx_decon
      method.window_shots: 44
      method.window_samples: 256
      method.filter_length: 15
      method.prewhitening: 0.01
      method.step: 1.3
      method.momentum: 0.6
    fx_decon, 22 taps:
      method: fx_decon
      method.window_shots: 44
      method.window_samples: 256
      method.filter_length: 22
      method.prewhitening: 0.01
      method.step: 1.3
      method.momentum: 0.6
seeds: 5
score_every: 0
