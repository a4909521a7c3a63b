description: At which ranks and survey-time ratios rQRd passes 20 dB in 35 iterations, on a 64 × 64 grid of shots.
set:
  data: vsp
  # The 20 Hz wavelet is fully sampled at 8 ms, which halves the work.
  data.dt: 0.008
  data.samples: 128
  scenario: continuous
  scenario.timing: delays
  method: rqrd_paper
  method.iterations: 35
  method.step_rule: fold
  method.band_db: 35
grid:
  scenario.ratio: [1, 1.5, 2, 2.5, 3, 3.5, 4]
  method.rank: [6, 8, 9, 10, 12, 14, 17, 20, 26, 36]
seeds: 50
score_every: 0
figures:
  - {kind: phase_map, x: scenario.ratio, y: method.rank}
