# A track of the benchmark. It never changes: bench/benchmark/shipped/grid_recordings.csv pins every recording.
description: A 40 × 40 grid of shots over a well in six modelled earths, after Cheng and Sacchi (2015).
set:
  method: wiener
  threads: 1
  scenario: continuous
  scenario.timing: delays
grid:
  data: [grid_1, grid_2, grid_3, grid_4, grid_5, grid_6]
  shooting:
    ratio 4: {scenario.ratio: 4}
    ratio 8: {scenario.ratio: 8}
    ratio 12: {scenario.ratio: 12}
    missing: {scenario.ratio: 4, scenario.missing: 0.3, scenario.gap: 1}
seeds: 1
score_every: 0
pictures: 0
figures:
  - {kind: ranking}
