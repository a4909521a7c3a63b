description: How many shots may be missing at each survey-time ratio, for two methods on a 40 × 40 grid of shots.
set:
  data: vsp
  data.lines: 40
  data.shots_per_line: 40
  data.dt: 0.008
  data.samples: 128
  scenario: continuous
  scenario.timing: delays
grid:
  scenario.ratio: [1.5, 2, 3, 4, 6, 8]
  scenario.missing: [0, 0.15, 0.3, 0.45, 0.6, 0.75]
  contender:
    rqrd, rising rank: {method: rqrd, method.reducer: subspace, method.first_rank: 1, method.rank: 6, method.step: 1.2, method.momentum: 0.7, method.iterations: 60}
    fk: {method: fk}
seeds: 5
score_every: 0
pictures: 2
figures:
  - {kind: phase_map, x: scenario.ratio, y: scenario.missing}
