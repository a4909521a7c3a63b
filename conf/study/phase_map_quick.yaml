description: A coarse phase map of rQRd, on a 40 × 40 grid of shots.
set:
  data: vsp
  data.lines: 40
  data.shots_per_line: 40
  data.dt: 0.008
  data.samples: 128
  scenario: continuous
  scenario.timing: delays
  method: rqrd_paper
  method.iterations: 40
  method.step_rule: fold
  method.band_db: 35
grid:
  scenario.ratio: [1.5, 2, 2.5, 3, 4]
  method.rank: [5, 7, 9, 12, 16]
seeds: 5
score_every: 0
pictures: 1
figures:
  - {kind: phase_map, x: scenario.ratio, y: method.rank}
