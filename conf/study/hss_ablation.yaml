description: What HSS partitioning does for SPG-LR, with and without reciprocity, at ranks in the paper's proportion and at ample ones (extra wave).
set:
  data: over_under
  scenario: dithered
  scenario.max_delay: 0.5
  method: spglr_paper
grid:
  case:
    128 stations:
      data.velocity: marmousi2
      data.shots: 128
      # The paper's ranks, 10 to 40, scaled from its 231 stations.
      method.first_rank: 6
      method.rank: 22
      method.iterations: 120
    48 stations: {method.rank: 40}
  method.reciprocity: [true, false]
  method.hss_levels: [0, 1, 2]
seeds: 5
pictures: 0
figures:
  - {kind: frequency}
  - {kind: line, x: method.hss_levels}
