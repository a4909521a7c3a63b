description: What HSS partitioning does for SPG-LR, by frequency, at low and high rank, with and without the direct wave (extra wave).
set:
  scenario: dithered
  method: spglr
grid:
  case:
    smooth: {data: layered, data.shots: 64, data.samples: 375}
    faulted: {data: over_under}
    faulted, direct wave: {data: over_under, data.direct_wave: true}
  method.rank: [4, 40]
  method.hss_levels: [0, 1, 2]
seeds: 2
pictures: 0
figures:
  - {kind: frequency}
  - {kind: line, x: method.hss_levels}
