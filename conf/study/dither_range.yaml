description: Quality against the range of the random delays, from periodic firing to 1 s.
set:
  data: layered
  data.shots: 40
  data.dt: 0.008
  data.samples: 160
  scenario: dithered
grid:
  scenario.max_delay: [0, 0.1, 1]
  method: [pseudo, curvelet, spglr, nmo_median, adaptive_ssa, wiener]
seeds: 5
score_every: 0
pictures: 0
figures:
  - {kind: line, x: scenario.max_delay}
