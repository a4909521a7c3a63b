description: The adaptive rank of adaptive_ssa_paper against its baselines, which are fixed ranks, rising ranks and local windows.
set:
  data: layered
  data.receivers: 16
  scenario: dithered
  method: adaptive_ssa_paper
grid:
  contender:
    adaptive: {method.rank: null}
    fixed 1: {method.rank: 1}
    fixed 2: {method.rank: 2}
    fixed 3: {method.rank: 3}
    fixed 4: {method.rank: 4}
    rising to 2: {method.rank: 2, method.rising: true}
    rising to 4: {method.rank: 4, method.rising: true}
    rising to 6: {method.rank: 6, method.rising: true}
    local windows: {method.rank: 2, method.window_samples: 64}
    adaptive, local windows: {method.rank: null, method.window_samples: 64}
seeds: 5
pictures: 1
