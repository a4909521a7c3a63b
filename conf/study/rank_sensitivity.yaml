description: Quality against rank for the truncated SVD and rQRd, on plane waves of exact rank 4.
set:
  data: vsp_planes
  data.dt: 0.008
  data.samples: 128
  scenario: continuous
  scenario.timing: delays
  # As many samples for each unknown as the paper's ratio of 10 leaves on its 205 × 205 grid.
  scenario.ratio: 3
  method: rqrd_paper
  method.band_db: 35
grid:
  method.reducer: [svd, rqr]
  method.rank: [2, 3, 4, 5, 6, 8, 12, 20]
seeds: 5
score_every: 0
pictures: 2
figures:
  - {kind: line, x: method.rank}
