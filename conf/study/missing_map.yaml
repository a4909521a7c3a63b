description: How many shots may be missing at each survey-time ratio, for rQRd on a 40 × 40 grid of shots.
set:
  data: vsp
  data.lines: 40
  data.shots_per_line: 40
  data.dt: 0.008
  data.samples: 128
  scenario: continuous
  scenario.timing: delays
grid:
  scenario.ratio: [1.25, 1.5, 2, 3, 4, 6, 8]
  scenario.missing: [0, 0.2, 0.4, 0.6, 0.8]
  contender:
    rqrd_paper, rising rank:
      method: rqrd_paper
      method.reducer: subspace
      method.first_rank: 1
      method.rank: 6
      method.step: 1.2
      method.momentum: 0.7
      method.iterations: 60
      method.band_db: 35
    rqrd_paper, fixed rank: {method: rqrd_paper, method.rank: 8, method.iterations: 60, method.band_db: 35}
seeds: 5
score_every: 0
pictures: 2
figures:
  - {kind: phase_map, x: scenario.ratio, y: scenario.missing}
