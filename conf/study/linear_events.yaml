description: Table 1 of Cheng and Sacchi (2015), on three crossing linear events, with f-x at the paper's filter length and at a longer one.
set:
  data: linear
  scenario: continuous
  # Pseudo-deblending gives the paper's −2.3 dB at this ratio.
  scenario.ratio: 2.7
  method.iterations: 200
  # The paper tunes each method's step, and gives neither steps nor windows for this test.
  method.step_rule: fold
  method.overlap: 0.5
  method.padding: 1.5
grid:
  contender:
    pseudo: {method: pseudo}
    irr_paper, rank 3:
      method: irr_paper
      method.first_rank: 3
      method.rank: 3
      method.reducer: subspace
      method.taper_shots: false
      method.from_pseudo: false
      method.step: 1.2
      method.momentum: 0.7
      method.window_shots: 60
      method.window_samples: 256
    fk_paper:
      method: fk_paper
      method.drift: 0.5
      method.window_shots: 44
      method.window_samples: 48
      method.margin: 16
      method.first_threshold: 0.9
      method.last_threshold: 0.0001
      method.step: 1.3
      method.momentum: 0.3
    fx_decon_paper, 15 taps:
      method: fx_decon_paper
      method.window_shots: 44
      method.window_samples: 256
      method.filter_length: 15
      method.prewhitening: 0.01
      method.step: 1.3
      method.momentum: 0.6
    fx_decon_paper, 22 taps:
      method: fx_decon_paper
      method.window_shots: 44
      method.window_samples: 256
      method.filter_length: 22
      method.prewhitening: 0.01
      method.step: 1.3
      method.momentum: 0.6
seeds: 5
score_every: 0
