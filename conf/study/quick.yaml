description: Every paper's method on one small line, with two dithered sources and with continuous shooting.
set:
  data: layered
  data.shots: 40
  data.samples: 300
grid:
  case:
    dithered: {scenario: dithered, scenario.max_delay: 0.6}
    continuous at ratio 2: {scenario: continuous, data.receivers: 4}
  method: [pseudo, irr, irr_paper, fk, fx_decon, rqrd, adaptive_ssa, omp, curvelet, spglr, nmo_median, wiener]
seeds: 2
pictures: 2
