description: Every paper's method on one small line, with two dithered sources and with continuous shooting.
set:
  data: layered
  data.dt: 0.008
  data.samples: 128
grid:
  case:
    dithered: {scenario: dithered, scenario.max_delay: 0.5, data.shots: 28}
    continuous at ratio 3: {scenario: continuous, scenario.ratio: 3, data.receivers: 1}
  contender:
    pseudo: {method: pseudo}
    irr: {method: irr}
    irr_paper, fast reducer: {method: irr_paper, method.reducer: subspace}
    fk: {method: fk}
    fx_decon: {method: fx_decon}
    rqrd: {method: rqrd}
    adaptive_ssa: {method: adaptive_ssa}
    omp: {method: omp}
    curvelet: {method: curvelet}
    spglr: {method: spglr}
    nmo_median: {method: nmo_median}
    wiener: {method: wiener}
seeds: 4
score_every: 4
pictures: 1
