description: What HSS partitioning does for SPG-LR, with and without reciprocity, where the rank is too low for the slices and where it is ample (extra wave).
set:
  data: over_under
  scenario: dithered
  scenario.max_delay: 0.5
  method: spglr
grid:
  case:
    128 stations, rank 10: {data.velocity: marmousi2, data.shots: 128, method.rank: 10, method.iterations: 120}
    48 stations, rank 40: {method.rank: 40}
  method.reciprocity: [true, false]
  method.hss_levels: [0, 1, 2]
seeds: 5
pictures: 0
figures:
  - {kind: frequency}
  - {kind: line, x: method.hss_levels}
