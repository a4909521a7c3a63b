description: Table 1 of Cheng and Sacchi (2015), on three crossing linear events, with each projection at its best.
set:
  data: linear
  scenario: continuous
  # Pseudo-deblending gives the paper's −2.3 dB at this ratio.
  scenario.ratio: 2.7
grid:
  contender:
    pseudo: {method: pseudo}
    irr, rank 3: {method: irr, method.first_rank: 3, method.rank: 3, method.gate_db: null, method.window_shots: 60, method.window_samples: 256, method.iterations: 200, method.add_residual: false}
    fk: {method: fk, method.iterations: 200}
    fx_decon: {method: fx_decon, method.iterations: 200, method.add_residual: false}
seeds: 10
